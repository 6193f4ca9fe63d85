// `uuid`: the rank is the position, in numeric order, among the UUIDs of the same version and
// variant that likewise have a letter, or likewise have none.
//
// Only a letter shows the case. Were a UUID with letters to become one without, its case would be
// lost, so the two kinds are permuted apart.
#include <array>

#include "ranking/format.hpp"

namespace ff {
namespace {

constexpr std::string_view shape = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";
constexpr size_t digit_count = 32;
constexpr size_t version_place = 12;
constexpr size_t variant_place = 16;

struct Uuid {
  explicit Uuid(std::string_view value) {
    Scanner text(value, Cause::format);
    auto digit = digits.begin();
    for (const char expected : shape) {
      if (expected == '-') {
        text.expect("-", "expected a hyphen: a UUID has groups of 8, 4, 4, 4 and 12 digits");
        continue;
      }
      const u8 symbol = text.peek();
      const u32 number = hex_value(symbol);
      if (number == not_hex) text.refuse("expected a hexadecimal digit");
      cases |= (symbol >> 6U & 1U) << (symbol >> 5U & 1U);  // a letter has bit 6; a small one, 5
      if (cases == (lower | upper)) text.refuse("the UUID mixes upper and lower case");
      *digit++ = static_cast<u8>(number);
      text.skip(1);
    }
    text.expect_end("text follows the UUID");
  }

  static constexpr unsigned upper = 1, lower = 2;

  std::array<u8, digit_count> digits{};
  unsigned cases = 0;
};

// The UUIDs that one is permuted among.
class Peers {
 public:
  explicit Peers(const Uuid& uuid) : lettered_(uuid.cases != 0) {
    places_.fill({0, 4});
    places_[version_place] = {uuid.digits[version_place], 0};
    // The variant is the digit's leading bits: 0, 10, 110 or 111.
    const u32 variant = uuid.digits[variant_place];
    const u32 free_bits = variant < 8 ? 3 : variant < 12 ? 2 : 1;
    places_[variant_place] = {variant >> free_bits << free_bits, free_bits};
    decimal_.back() = 1;
    for (size_t i = digit_count; i-- > 0;) {
      bits_[i] = bits_[i + 1] + places_[i].bits;
      decimal_[i] = decimal_[i + 1] * places_[i].decimals();
    }
  }

  [[nodiscard]] u128 count() const { return endings(0, false); }
  [[nodiscard]] std::string name() const {
    return {static_cast<char>(places_[version_place].least),
            static_cast<char>(places_[variant_place].least), static_cast<char>(lettered_)};
  }

  [[nodiscard]] u128 rank(const Uuid& uuid) const {
    u128 rank = 0;
    bool has_letter = false;
    for (size_t i = 0; i < digit_count; ++i) {
      const u32 below = uuid.digits[i] - places_[i].least;
      if (has_letter) {
        rank += u128{below} << bits_[i + 1];
        continue;
      }
      const u32 decimals = std::min(below, places_[i].decimals());
      rank += decimals * endings(i + 1, false) + (below - decimals) * endings(i + 1, true);
      has_letter = uuid.digits[i] >= 10;
    }
    return rank;
  }

  void unrank(u128 rank, Uuid& uuid) const {
    bool has_letter = false;
    for (size_t i = 0; i < digit_count; ++i) {
      u32 digit = places_[i].least;
      if (!has_letter) {
        const u128 each = endings(i + 1, false);
        for (; digit < places_[i].least + places_[i].decimals() && rank >= each; ++digit) {
          rank -= each;
        }
        has_letter = digit >= 10;
      }
      if (has_letter) {
        digit += static_cast<u32>(rank >> bits_[i + 1]);
        rank &= endings(i + 1, true) - 1;
      }
      uuid.digits[i] = static_cast<u8>(digit);
    }
  }

 private:
  // The digits least, ..., least + 2^bits - 1.
  struct Place {
    [[nodiscard]] u32 decimals() const { return least < 10 ? std::min(10 - least, 1U << bits) : 0; }

    u32 least;
    u32 bits;
  };

  // The ways to fill the places from `first` on, after digits that did or did not hold a letter.
  [[nodiscard]] u128 endings(size_t first, bool has_letter) const {
    const u128 all = u128{1} << bits_[first];
    return has_letter ? all : lettered_ ? all - decimal_[first] : decimal_[first];
  }

  bool lettered_;
  std::array<Place, digit_count> places_;
  std::array<u32, digit_count + 1> bits_{};      // free from each place on
  std::array<u128, digit_count + 1> decimal_{};  // endings with no letter
};

class UuidFormat final : public Format {
 public:
  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.kind = Kind::uuid;
    return traits;
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    const Uuid uuid(value);
    const Peers peers(uuid);
    layout.last.set(peers.count() - 1);
    layout.kept = peers.name();
    rank.set(peers.rank(uuid));
  }

  char* write(std::string_view model, const Layout& /*layout*/, Rank& rank,
              char* out) const override {
    Uuid uuid(model);
    Peers(uuid).unrank(rank.as<u128>(), uuid);
    const char* const symbols = uuid.cases == Uuid::upper ? "0123456789ABCDEF" : "0123456789abcdef";
    auto digit = uuid.digits.begin();
    for (const char place : shape) *out++ = place == '-' ? '-' : symbols[*digit++];
    return out;
  }
};

}  // namespace

std::unique_ptr<Format> make_uuid(Scanner& /*spec*/) { return std::make_unique<UuidFormat>(); }

}  // namespace ff
