// `mac`: an address is ranked among its peers with the same two flag bits and kept bytes.
#include "ranking/hex_peers.hpp"
#include "ranking/options.hpp"
#include "ranking/spaces.hpp"

namespace ff {
namespace {

// The spelling that the first separator suggests.
std::string_view mac_shape_of(std::string_view value) {
  for (const std::string_view shape :
       {"xx:xx:xx:xx:xx:xx", "xx-xx-xx-xx-xx-xx", "xx xx xx xx xx xx", "xxxx.xxxx.xxxx",
        "xxxx-xxxx-xxxx", "xxxxxx-xxxxxx", "xxxxxx:xxxxxx"}) {
    const size_t first = shape.find_first_not_of('x');
    if (first < value.size() && value[first] == shape[first]) return shape;
  }
  return "xxxxxxxxxxxx";
}

class Mac : public Format {
 public:
  explicit Mac(Scanner& spec) {
    take_options(spec, ":", "mac takes only keep_first=BYTES",
                 {count_option("keep_first=", kept_bytes_, 5, "at most 5 bytes can be kept")});
    // The two lowest bits of the first byte mark a multicast and a locally assigned address.
    constexpr u64 all_but_flags = 0xFCFFFFFFFFFF;
    free_ = all_but_flags & u64{0xFFFFFFFFFFFF} >> 8 * kept_bytes_;
  }

  [[nodiscard]] std::string parameters() const override {
    std::string options;
    append_count(options, "keep_first=", kept_bytes_);
    return options;
  }

  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.kind = Kind::mac;
    return traits;
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    const HexValue mac(value, mac_shape_of(value), mismatch);
    const HexPeers peers(digits, mac.number, free_);
    layout.last.set(peers.count(mac.has_letter()) - 1);
    std::array<u8, 7> visible{};
    to_bytes((low(mac.number) & ~free_) << 8 | (mac.has_letter() ? 1 : 0), visible);
    layout.kept.assign(visible.begin(), visible.end());
    rank.set(peers.rank(mac.number, mac.has_letter()));
  }

  char* write(std::string_view model, const Layout& /*layout*/, Rank& rank,
              char* out) const override {
    const std::string_view shape = mac_shape_of(model);
    const HexValue mac(model, shape, mismatch);
    const HexPeers peers(digits, mac.number, free_);
    return HexValue::put(peers.unrank(rank.as<u128>(), mac.has_letter()), model, shape, out);
  }

 private:
  static constexpr size_t digits = 12;
  static constexpr const char* mismatch = "expected a MAC address such as 00:00:5e:00:53:01";

  u32 kept_bytes_ = 0;
  u64 free_ = 0;
};

}  // namespace

std::unique_ptr<Format> make_mac(Scanner& spec) { return std::make_unique<AmongSpaces<Mac>>(spec); }

}  // namespace ff
