// `ip`: an address of either family is ranked among those of its block with the same kept prefix.
// A port stays.
#include <map>
#include <vector>

#include "ranking/addresses.hpp"
#include "ranking/options.hpp"
#include "ranking/spaces.hpp"

namespace ff {
namespace {

// Frozen. A block comes after those that contain it, and takes its addresses from them.
constexpr std::string_view ipv4_blocks =
    "0.0.0.0/0 0.0.0.0/8 0.0.0.0/32 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 "
    "172.16.0.0/12 192.0.0.0/24 192.0.0.0/29 192.0.0.9/32 192.0.0.10/32 192.0.0.170/31 "
    "192.0.2.0/24 192.88.99.0/24 192.168.0.0/16 198.18.0.0/15 198.51.100.0/24 203.0.113.0/24 "
    "224.0.0.0/4 240.0.0.0/4 255.255.255.255/32 ";
constexpr std::string_view ipv6_blocks =
    "::/0 ::/128 ::1/128 ::ffff:0:0/96 64:ff9b::/96 64:ff9b:1::/48 100::/64 2000::/3 2001::/23 "
    "2001::/32 2001:1::1/128 2001:1::2/128 2001:3::/32 2001:4:112::/48 2001:20::/28 2001:30::/28 "
    "2001:db8::/32 2002::/16 3fff::/20 fc00::/7 fd00::/8 fe80::/10 fe80::/64 fec0::/10 ff00::/8 ";

// The addresses of one family, cut into stretches that each belong to one block.
class AddressSpace {
 public:
  AddressSpace(unsigned bits, std::string_view table, u32 kept_bits)
      : bits_(bits), hidden_(host_mask(kept_bits)) {
    std::map<u128, size_t> owners{{0, 0}};  // of the addresses from each key up to the next
    size_t block = 0;
    for (Scanner list(table, Cause::spec); !list.done(); list.skip(1), ++block) {
      Scanner address(list.rest().substr(0, list.rest().find('/')), Cause::spec);
      const u128 first = bits == 32 ? take_ipv4(address) : take_ipv6(address);
      list.skip(address.offset() + 1);
      const u128 last = first | host_mask(list.take_number(bits, nullptr));
      if (last != host_mask(0))
        owners.emplace(last + 1, std::prev(owners.upper_bound(last))->second);
      owners[first] = block;
    }
    blocks_.resize(block);
    for (auto at = owners.begin(); at != owners.end(); ++at) {
      const u128 last = std::next(at) == owners.end() ? host_mask(0) : std::next(at)->first - 1;
      blocks_[at->second].push_back({at->first, last});
      starts_.push_back({at->first, at->second});
    }
  }

  void read(u128 address, Layout& layout, Rank& rank) const {
    const size_t block = (std::ranges::upper_bound(starts_, address, {}, &Start::first) - 1)->block;
    u128 count = 0;
    u128 below = 0;
    for_peers(block, address, [&](u128 first, u128 last) {
      count += last - first + 1;
      if (first <= address) below += address <= last ? address - first : last - first + 1;
    });
    layout.last.set(count - 1);
    layout.length = block;
    layout.kept = {static_cast<char>(bits_ == 32 ? 4 : 6), static_cast<char>(block)};
    if (hidden_ != host_mask(0)) {
      std::array<u8, 16> prefix{};
      to_bytes(address & ~hidden_, prefix);
      layout.kept.append(prefix.end() - bits_ / 8, prefix.end());
    }
    rank.set(below);
  }

  [[nodiscard]] u128 peer(u128 address, const Layout& layout, u128 rank) const {
    u128 found = 0;
    u128 before = 0;
    for_peers(layout.length, address, [&](u128 first, u128 last) {
      if (before <= rank) found = first + (rank - before);
      before += last - first + 1;
    });
    return found;
  }

 private:
  struct Stretch {
    u128 first;
    u128 last;
  };
  struct Start {
    u128 first;
    size_t block;
  };

  // The bits of an address after a prefix of this length.
  [[nodiscard]] u128 host_mask(unsigned prefix) const {
    return prefix == bits_ ? 0 : ~u128{0} >> (128 - bits_ + prefix);
  }

  // Calls visit(first, last) for each range of the block that has the address's kept prefix.
  template <class Visit>
  void for_peers(size_t block, u128 address, const Visit& visit) const {
    for (const Stretch& stretch : blocks_[block]) {
      const u128 first = std::max(stretch.first, address & ~hidden_);
      const u128 last = std::min(stretch.last, address | hidden_);
      if (first <= last) visit(first, last);
    }
  }

  unsigned bits_;
  u128 hidden_;
  std::vector<std::vector<Stretch>> blocks_;
  std::vector<Start> starts_;
};

// Where a value's address lies: before any port, and within any brackets.
struct Endpoint {
  explicit Endpoint(std::string_view value) : end(value.size()) {
    if (value.starts_with('[')) {
      start = 1;
      end = std::min(value.find(']'), end);
      return;
    }
    // An IPv6 address has at least two colons, and none after a dot.
    const size_t colon = value.find(':');
    is_ipv6 = colon != nowhere && (value.find('.') > colon || value.rfind(':') != colon);
    if (!is_ipv6) end = std::min(colon, end);
  }

  size_t start = 0;
  size_t end;
  bool is_ipv6 = true;
};

class AnyIp : public Format {
 public:
  AnyIp(u32 prefix, u32 prefix6) : v4_(32, ipv4_blocks, prefix), v6_(128, ipv6_blocks, prefix6) {
    append_count(parameters_, "keep_prefix=", prefix);
    append_count(parameters_, "keep_prefix6=", prefix6);
  }

  [[nodiscard]] std::string parameters() const override { return parameters_; }
  [[nodiscard]] bool passes_lone_values() const override { return true; }

  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.kind = Kind::ip;
    return traits;
  }

  [[nodiscard]] bool is_extended_spelling(std::string_view text) const override {
    return Endpoint(text).end != text.size();
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    if (const size_t slash = value.find('/'); slash != std::string_view::npos) {
      Scanner(value, Cause::format).refuse_at(slash, "expected an address with no prefix length");
    }
    const u128 address = parse(value);
    if (is_mapped_ipv4(address)) return v4_.read(static_cast<u32>(address), layout, rank);
    v6_.read(address, layout, rank);
  }

  char* write(std::string_view model, const Layout& layout, Rank& rank, char* out) const override {
    // Only a kept prefix needs the old address, and the tweak holds that.
    const u128 prefix = from_bytes<u128>(as_bytes(layout.kept).subspan(2));
    const u128 address = layout.kept[0] == 6 ? v6_.peer(prefix, layout, rank.as<u128>())
                                             : mapped | v4_.peer(prefix, layout, rank.as<u128>());
    const Endpoint endpoint(model);
    out = std::copy_n(model.data(), endpoint.start, out);
    out = endpoint.is_ipv6 ? put_ipv6(address, out) : put_ipv4(static_cast<u32>(address), out);
    return std::ranges::copy(model.substr(endpoint.end), out).out;
  }

 private:
  static constexpr u128 mapped = u128{0xFFFF} << 32;

  // An IPv4 address comes back in its mapped form, so that the two have one token.
  static u128 parse(std::string_view value) {
    const Endpoint endpoint(value);
    Scanner text(value.substr(0, endpoint.end), Cause::format);
    text.skip(endpoint.start);
    const u128 address = endpoint.is_ipv6 ? take_ipv6(text) : mapped | take_ipv4(text);
    text.expect_end("text follows the address");
    Scanner rest(value, Cause::format);
    rest.skip(endpoint.end);
    if (endpoint.start > 0) rest.expect("]", "expected the closing bracket");
    if (rest.take(":")) rest.take_number(65535, "a port is at most 65535");
    rest.expect_end("text follows the address");
    return address;
  }

  AddressSpace v4_;
  AddressSpace v6_;
  std::string parameters_;
};

}  // namespace

std::unique_ptr<Format> make_ip(Scanner& spec) {
  u32 prefix = 0;
  u32 prefix6 = 0;
  take_options(spec, ":", "ip takes keep_prefix=BITS and keep_prefix6=BITS",
               {count_option("keep_prefix=", prefix, 31, "at most 31 bits can be kept"),
                count_option("keep_prefix6=", prefix6, 127, "at most 127 bits can be kept")});
  return std::make_unique<AmongSpaces<AnyIp>>(prefix, prefix6);
}

}  // namespace ff
