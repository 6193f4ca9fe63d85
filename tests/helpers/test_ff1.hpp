// An FF1 on digits, made and used through the C API. A refusal throws ffperm::Error.
#pragma once

#include "backends/kernels.hpp"
#include "ffperm.hpp"
#include "helpers/reference_ff1.hpp"
#include "helpers/values.hpp"

namespace ff::test {

using reference::Digits;
using DigitRows = std::vector<Digits>;

inline constexpr ff_ff1_options small_domains = {sizeof(ff_ff1_options), 0, 1};

class DigitFf1 {
 public:
  DigitFf1(Bytes key, u32 radix, const ff_ff1_options& options = FF_FF1_OPTIONS_INIT);

  [[nodiscard]] const ff_ff1* get() const { return ff1_.get(); }

  [[nodiscard]] Digits one(Direction direction, const Digits& in, Bytes tweak = {}) const;
  // No tweaks means a null `tweaks`.
  [[nodiscard]] DigitRows batch(Direction direction, const DigitRows& in,
                                const Texts& tweaks = {}) const;

 private:
  std::unique_ptr<ff_ff1, ffperm::detail::Release<ff_ff1_free>> ff1_;
};

Texts text_batch(const ffperm::FF1& ff1, Direction direction, const Texts& in,
                 const Texts& tweaks = {});

}  // namespace ff::test
