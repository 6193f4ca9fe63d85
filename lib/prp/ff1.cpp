#include "prp/ff1.hpp"

#include "prp/ff1_tiles.hpp"
#include "prp/prp.hpp"
#include "support/declassify.hpp"
#include "support/error.hpp"
#include "support/parallel.hpp"

namespace ff {
namespace {

Bytes checked_key(Bytes key) {
  if (key.size() != 16 && key.size() != 24 && key.size() != 32) throw Error(Cause::aes_key_length);
  return key;
}

u32 checked_radix(u32 radix) {
  if (radix < 2 || radix > max_radix) throw Error(Cause::radix);
  return radix;
}

// The most digits whose count of values is at most `limit`. Requires limit < 2^112, so that one
// more digit cannot overflow.
size_t digits_within(u32 radix, u128 limit) {
  size_t digits = 0;
  for (u128 values = radix; values <= limit; values *= radix) ++digits;
  return digits;
}

}  // namespace

Ff1::Ff1(const Backend& backend, Bytes key, u32 radix, Settings settings)
    : aes_(backend, checked_key(key)), radix_(checked_radix(radix)), settings_(settings) {
  const u64 least_domain = settings.allow_small_domain ? 100 : least_ff1_domain;
  least_length_ = std::max(least_length_, digits_within(radix, least_domain - 1) + 1);
  longest_fixed_width_ = 2 * digits_within(radix, u128{1} << 96);
  const size_t longest_on_kernels = 2 * digits_within(radix, u128{1} << 64);
  for (size_t length = least_length_; length <= longest_on_kernels; ++length) {
    feistels_.emplace_back(radix, length);
  }
}

void Ff1::check_length(size_t length) const {
  if (length > max_ff1_length) throw Error(Cause::length, "FF1 takes at most 65,536 symbols");
  if (length < 2) {
    throw Error(Cause::length, "FF1 needs at least 2 symbols; Key (ff_key) serves any domain");
  }
  if (length >= least_length_) return;
  throw Error(Cause::domain_too_small,
              settings_.allow_small_domain
                  ? "FF1 needs radix^length >= 100; Key (ff_key) is safe on any domain"
                  : "FF1 needs radix^length >= 1,000,000; Key (ff_key) is safe on any domain, and "
                    "allow_small_domain admits existing data from 100 up");
}

void Ff1::check(std::span<const u16> digits) const {
  check_length(digits.size());
  for (size_t i = 0; i < digits.size(); ++i) {
    if (declassify(less_mask(u64{digits[i]}, radix_.value()), Leak::range_check) == 0) {
      throw Error(Cause::symbol, "a digit is not below the radix", i);
    }
  }
}

template <class Half>
void Ff1::apply_as(const Feistel<Half>& feistel, Direction direction, Bytes tweak,
                   std::span<const u16> digits, u16* out) const {
  const size_t u = feistel.size().first_length();
  Half halves[2] = {radix_.read<Half>(digits.first(u)), radix_.read<Half>(digits.subspan(u))};
  feistel.apply(aes_, direction, prefix_for(feistel, aes_, tweak), halves);
  radix_.write(halves[0], {out, u});
  radix_.write(halves[1], {out + u, digits.size() - u});
}

void Ff1::apply(Direction direction, Bytes tweak, std::span<const u16> digits, u16* out) const {
  const size_t length = digits.size();
  if (on_kernels(length)) {
    apply_as(feistel(length), direction, tweak, digits, out);
  } else if (length <= longest_fixed_width_) {
    apply_as(Feistel<u128>(radix_.value(), length), direction, tweak, digits, out);
  } else {
    WipedVector<u16> result(length);  // writing a Big's digits can run out of memory half way
    apply_as(Feistel<Big>(radix_.value(), length), direction, tweak, digits, result.data());
    std::ranges::copy(result, out);
  }
}

void Ff1::apply(Direction direction, const Tweaks& tweaks, Rows<u16> rows, u16* out) const {
  for_pieces(rows.count, rows_per_piece, settings_.threads, [&](size_t first, size_t size) {
    const Rows<u16> piece = rows.slice(first, size);
    const Tweaks piece_tweaks = tweaks.slice(first, size);
    const auto out_of = [&](size_t row) { return out + (piece.start(row) - rows.start(0)); };
    for_tiles(piece, [&](size_t length, size_t count, const auto& row_at) {
      if (!on_kernels(length)) {
        for (size_t i = 0; i < count; ++i) {
          apply(direction, piece_tweaks[row_at(i)], piece[row_at(i)], out_of(row_at(i)));
        }
        return;
      }
      const size_t u = length / 2;
      FeistelTile tile;
      tile.count = count;
      for (size_t i = 0; i < count; ++i) {
        tile.halves[0][i] = radix_.read<u64>(piece[row_at(i)].first(u));
        tile.halves[1][i] = radix_.read<u64>(piece[row_at(i)].subspan(u));
      }
      run_tile(aes_, feistel(length), direction, piece_tweaks, row_at, tile);
      for (size_t i = 0; i < count; ++i) {
        radix_.write(tile.halves[0][i], {out_of(row_at(i)), u});
        radix_.write(tile.halves[1][i], {out_of(row_at(i)) + u, length - u});
      }
    });
  });
}

}  // namespace ff
