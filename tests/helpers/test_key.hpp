// A key made and used through the C API, with vectors for arrays. A refusal throws ffperm::Error.
#pragma once

#include <optional>

#include "backends/kernels.hpp"
#include "ffperm.hpp"
#include "helpers/values.hpp"

namespace ff::test {

struct KeySpec {
  Big n;
  u32 shape = FF_SHAPE_RANDOM;
  Shape runs{};  // with FF_SHAPE_RUNS
  std::string tweak{};
  ByteString secret = Random(7).bytes(FF_SECRET_BYTES);
  size_t threads = 0;
  bool precompute = false;
};

std::ostream& operator<<(std::ostream& out, const KeySpec& spec);

// A key of each shape on [0, n). The prescribed one has cycles of about n / 3, 3 and 1 points.
std::vector<KeySpec> every_shape(const Big& n);

class TestKey : public ffperm::Key {
 public:
  explicit TestKey(const KeySpec& spec);

  // The calls on uint64_t. No tweaks means a null `tweaks`.
  [[nodiscard]] Words batch(Direction direction, const Words& in, i64 m) const;
  [[nodiscard]] Words each(Direction direction, const Words& in, const std::vector<i64>& m,
                           const Texts& tweaks = {}) const;

  // The _wide calls.
  [[nodiscard]] Bigs wide(Direction direction, const Bigs& in, const std::vector<Integer>& m,
                          const Texts& tweaks = {}) const;
  [[nodiscard]] Big iterate(const Big& x, const Integer& m) const;
  [[nodiscard]] Bigs wide_rekey(const TestKey& to, const Bigs& in, const Integer& m) const;
  [[nodiscard]] Bigs wide_orbit(const Big& x, size_t count, const Integer& start,
                                const Integer& step) const;
  [[nodiscard]] Shape wide_structure() const;
  [[nodiscard]] Big wide_cycle_length(const Big& x) const;
  [[nodiscard]] std::optional<Big> wide_distance(const Big& x, const Big& y) const;

 private:
  size_t width_;  // holds N itself
};

}  // namespace ff::test
