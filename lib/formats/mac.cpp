// `mac`: an address is ranked among its peers with the same two flag bits and kept bytes.
#include <vector>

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
    for (const u64 model : models()) peers_.emplace_back(digits, model, free_);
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
    const size_t kind = kind_of(low(mac.number));
    const HexPeers& peers = peers_[kind];
    layout.last.set(peers.count(mac.has_letter()) - 1);
    std::array<u8, 7> visible{};
    to_bytes((low(mac.number) & ~free_) << 8 | (mac.has_letter() ? 1 : 0), visible);
    layout.kept.assign(visible.begin(), visible.end());
    rank.set(peers.rank(models()[kind] | (mac.number & free_), mac.has_letter()));
  }

  char* write(std::string_view model, const Layout& /*layout*/, Rank& rank,
              char* out) const override {
    const std::string_view shape = mac_shape_of(model);
    const HexValue mac(model, shape, mismatch);
    const HexPeers& peers = peers_[kind_of(low(mac.number))];
    const u128 hidden = peers.unrank(rank.as<u128>(), mac.has_letter()) & free_;
    return HexValue::put((low(mac.number) & ~free_) | hidden, model, shape, out);
  }

 private:
  static constexpr size_t digits = 12;
  static constexpr const char* mismatch = "expected a MAC address such as 00:00:5e:00:53:01";

  // Ranks depend on the kept bits only in a few ways: on the flags, which limit their own digit, or
  // where whole bytes are kept, on whether those have a letter. These stand for each way.
  [[nodiscard]] std::array<u64, 4> models() const {
    if (kept_bytes_ > 0) return {0, u64{0xA0} << 40, 0, 0};
    return {0, u64{1} << 40, u64{2} << 40, u64{3} << 40};
  }

  // The index of an address's model.
  [[nodiscard]] size_t kind_of(u64 address) const {
    if (kept_bytes_ == 0) return address >> 40 & 3;
    // A digit is 10 or more if it has the bit 8, and the bit 4 or 2.
    const u64 kept = address & ~free_;
    return (kept & (kept << 1 | kept << 2) & 0x888888888888) != 0 ? 1 : 0;
  }

  u32 kept_bytes_ = 0;
  u64 free_ = 0;
  std::vector<HexPeers> peers_;  // of each model
};

}  // namespace

std::unique_ptr<Format> make_mac(Scanner& spec) { return std::make_unique<AmongSpaces<Mac>>(spec); }

}  // namespace ff
