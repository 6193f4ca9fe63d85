// What an ff_cipher is, and what its calls on text and on typed values share.
#pragma once

#include "backends/backend.hpp"
#include "boundary.hpp"
#include "values/conversion.hpp"

struct ff_cipher : ff::CellCipher {
  ff_cipher(const ff::Secret& secret, std::string_view spec, const ff::Cipher::Settings& settings,
            bool cells)
      : CellCipher(ff::chosen_backend(), secret, spec, settings, cells),
        info{.format = cipher().name().data(),
             .typed_spec = traits().typed_spec == spec ? "" : traits().typed_spec.c_str(),
             .lowest = traits().lowest.c_str(),
             .highest = traits().highest.c_str(),
             .takes = static_cast<ff::u32>(traits().kind),
             .gives = static_cast<ff::u32>(token_kind()),
             .scale = traits().scale,
             .may_gain_leading_zero = traits().may_gain_leading_zero,
             .has_own_characters = traits().has_own_characters,
             .wants_nfc = traits().wants_nfc} {}

  ff_cipher_info info;
};

namespace ff::capi {

// One value through one cipher, into the caller's buffer. `tweak` may be null.
void convert_value(Direction direction, const ff_cipher& cipher, const Value& value, i64 m,
                   const Column* tweak, const Type& result, std::span<char> out, size_t& out_len);

// As ff_value_domain_size and ff_value_distance.
void store_domain_size(const ff_cipher& cipher, const Value& value, u8* n, size_t width);
void store_distance(const ff_cipher& cipher, const Value& x, const Value& y, u8* m, size_t width,
                    int& found);

}  // namespace ff::capi
