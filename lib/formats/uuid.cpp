// `uuid`: a UUID is ranked among those with the same version and variant.
#include <vector>

#include "ranking/format.hpp"
#include "ranking/hex_peers.hpp"

namespace ff {
namespace {

class Uuid final : public Format {
 public:
  // The variant is the leading bits of its digit: 0, 10, 110 or 111.
  Uuid() {
    for (u32 version = 0; version < 16; ++version) {
      for (const u32 variant : variants) {
        const u32 variant_mask = variant < 8 ? 8 : variant < 12 ? 12 : 14;
        peers_.emplace_back(32, u128{version} << version_bit | u128{variant} << variant_bit,
                            ~(u128{15} << version_bit | u128{variant_mask} << variant_bit));
      }
    }
  }

  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.kind = Kind::uuid;
    return traits;
  }

  [[nodiscard]] bool is_extended_spelling(std::string_view text) const override {
    return text.size() != shape.size();
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    const HexValue uuid =
        is_extended_spelling(value) ? read_extended(value) : HexValue(value, shape, mismatch);
    const size_t version = low(uuid.number >> version_bit) & 15;
    const size_t digit = low(uuid.number >> variant_bit) & 15;
    const size_t variant = digit < 8 ? 0 : digit < 12 ? 1 : digit < 14 ? 2 : 3;
    layout.length = version * variants.size() + variant;
    const HexPeers& peers = peers_[layout.length];
    layout.last.set(peers.count(uuid.has_letter()) - 1);
    layout.kept = {static_cast<char>(version), static_cast<char>(variants[variant]),
                   static_cast<char>(uuid.has_letter())};
    rank.set(peers.rank(uuid.number, uuid.has_letter()));
  }

  char* write(std::string_view model, const Layout& layout, Rank& rank, char* out) const override {
    const bool has_letter = layout.kept.back() != 0;
    const u128 number = peers_[layout.length].unrank(rank.as<u128>(), has_letter);
    if (is_extended_spelling(model)) return HexValue::put(number, model, shape_of(model), out);
    return HexValue::put(number, model, shape, out);
  }

 private:
  static constexpr std::string_view shape = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";
  static constexpr const char* mismatch =
      "expected a hyphen: a UUID has groups of 8, 4, 4, 4 and 12 digits";
  static constexpr const char* mismatch_in_braces =
      "expected a hyphen or the closing brace: a UUID has groups of 8, 4, 4, 4 and 12 digits";
  static constexpr int version_bit = 76;
  static constexpr int variant_bit = 60;
  static constexpr std::array<u32, 4> variants = {0, 8, 12, 14};

  // The spelling that a value's first character and its hyphens suggest.
  static std::string_view shape_of(std::string_view value) {
    const std::string_view braced = value.find('-') == nowhere
                                        ? "{xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx}"
                                        : "{xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx}";
    return value.starts_with('{') ? braced : braced.substr(1, braced.size() - 2);
  }

  static HexValue read_extended(std::string_view value) {
    return {value, shape_of(value), value.starts_with('{') ? mismatch_in_braces : mismatch};
  }

  std::vector<HexPeers> peers_;  // Layout::length is the index
};

}  // namespace

std::unique_ptr<Format> make_uuid(Scanner& /*spec*/) { return std::make_unique<Uuid>(); }

}  // namespace ff
