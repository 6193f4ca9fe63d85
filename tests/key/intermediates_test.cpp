// The intermediate values of the frozen vectors: the first to fail shows where a mismatch starts.
#include "helpers/backends.hpp"
#include "helpers/vectors.hpp"
#include "key/key.hpp"

namespace ff::test {
namespace {

FF_BACKEND_SUITE(IntermediateVectors);

Shape shape_of(const KeySpec& spec) {
  switch (spec.shape) {
    case FF_SHAPE_CYCLE:
      return cycle_shape(spec.n);
    case FF_SHAPE_INVOLUTION:
      return involution_shape(spec.n);
    case FF_SHAPE_RUNS:
      return canonical_shape(spec.runs, spec.n);
    default:
      return {};
  }
}

TEST(DerivationVectors, KeysMatch) {
  for (const FormatVector& vector : format_vectors()) {
    const KeySpec& spec = vector.spec;
    const DerivedKeys keys =
        Derivation(secret_from(spec.secret), spec.n, shape_of(spec)).keys(as_bytes(spec.tweak));
    EXPECT_EQ(copy_of(keys.cipher()), vector.k) << spec;
    EXPECT_EQ(copy_of(keys.cycles()), vector.k_cycles) << spec;
  }
}

TEST(DomainVectors, RadixAndLengthMatch) {
  for (const FormatVector& vector : format_vectors()) {
    const Ff1Size size = with_value_type(vector.spec.n, [&]<class T>(std::type_identity<T>) {
      const Domain<T> domain(narrow<T>(vector.spec.n - 1));
      return domain.walk ? domain.walk->size() : Ff1Size{};
    });
    EXPECT_EQ(size.radix, vector.radix) << vector.spec;
    EXPECT_EQ(size.length, vector.length) << vector.spec;
  }
}

TEST_P(IntermediateVectors, PositionsMatch) {
  for (const FormatVector& vector : format_vectors()) {
    const KeySpec& spec = vector.spec;
    const Key key(backend(), secret_from(spec.secret), spec.n,
                  {as_bytes(spec.tweak), shape_of(spec)});
    Bigs positions;
    key.visit([&]<class T>(const Permutation<T>& permutation) {
      for (const Big& x : vector.x) positions.emplace_back(permutation.position(narrow<T>(x)));
    });
    EXPECT_EQ(positions, vector.position) << spec;
  }
}

}  // namespace
}  // namespace ff::test
