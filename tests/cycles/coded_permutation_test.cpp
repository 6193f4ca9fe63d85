// The coded permutation, its steps, and the shapes that prescribe one.
#include "cycles/coded_permutation.hpp"

#include "cycles/shape.hpp"
#include "helpers/refusals.hpp"
#include "helpers/values.hpp"

namespace ff::test {
namespace {

template <class T>
CodedPermutation<T> coded_by(const Shape& runs) {
  CodedPermutation<T> pi;
  Big start;
  for (const ShapeRun& run : runs) {
    pi.append(narrow<T>(start), narrow<T>(run.length - 1));
    start += run.length * run.count;
  }
  return pi;
}

Words images(const CodedPermutation<u64>& pi, size_t n, i64 m) {
  Words values = all_below(n);
  for (u64& z : values) z = pi.advance(z, Step(m));
  return values;
}

TEST(CodedPermutation, GivesThePapersExample) {
  const auto pi = coded_by<u64>({{1, 1}, {2, 1}, {4, 1}});
  EXPECT_EQ(images(pi, 7, 1), (Words{0, 2, 1, 4, 5, 6, 3}));  // (0)(1 2)(3 4 5 6)
  EXPECT_EQ(pi.advance(4, Step(5)), 5);
}

TEST(CodedPermutation, RotatesEachCycleForAnyNumberOfRuns) {
  Random random;
  Shape runs;
  Words next;
  while (runs.size() < 70) {
    const u64 length = 1 + random.below(6);
    const u64 count = 1 + random.below(3);
    runs.push_back({length, count});
    for (u64 cycle = 0; cycle < count; ++cycle) {
      const u64 start = next.size();
      for (u64 i = 1; i <= length; ++i) next.push_back(start + i % length);
    }
    const auto pi = coded_by<u64>(runs);
    Words expected = all_below(next.size());
    for (i64 m = 0; m < 8; ++m) {
      ASSERT_EQ(images(pi, next.size(), m), expected) << runs.size() << " runs, m = " << m;
      ASSERT_EQ(images(pi, next.size(), m - 60), expected);  // 60 is a multiple of every length
      for (u64& z : expected) z = next[z];
    }
  }
}

template <class T>
void check_last_cycle(const Big& n) {
  const auto advanced = [&](const Shape& runs, const Big& z, i64 m) {
    return Big(coded_by<T>(runs).advance(narrow<T>(z), Step(m)));
  };
  EXPECT_EQ(advanced({{n, 1}}, n - 1, 1), 0);
  EXPECT_EQ(advanced({{n, 1}}, 0, min_i64), n - power(2, 63));
  EXPECT_EQ(advanced({{1, 1}, {n - 1, 1}}, n - 1, 2), 2);
  EXPECT_EQ(advanced({{n - 1, 1}, {1, 1}}, n - 2, -1), n - 3);
  EXPECT_EQ(advanced({{n - 1, 1}, {1, 1}}, n - 1, max_i64), n - 1);
  EXPECT_EQ(advanced({{2, n / 2}}, n - 1, 1), n - 2);
}

TEST(CodedPermutation, ReachesTheEndOfItsType) {
  check_last_cycle<u64>(power(2, 64));
  check_last_cycle<u128>(power(2, 128));
  check_last_cycle<Big>(power(2, 4096));
}

// Tries both ends of each run, both sides of where its first cycle wraps, and a point at random.
template <class T>
void check_batches(const Big& n, size_t run_count, bool repeats, Random& random) {
  CodedPermutation<T> pi;
  std::vector<T> positions;
  Big start;
  for (size_t left = run_count; left > 0; --left) {
    const u64 count = repeats && left > 1 ? 1 + random.below(3) : 1;
    const Big most = random.below(4) == 0 ? Big(2) : (n - start) / left / count;
    const Big length = left > 1 ? random.big_below(most) + 1 : n - start;
    repeats ? pi.append(narrow<T>(start), narrow<T>(length - 1))
            : pi.append_cycle(narrow<T>(start), narrow<T>(length - 1));
    const Big size = length * count;
    for (const Big& offset :
         {Big(0), Big(1), size - 1, length - 1, 2 * length - 2, random.big_below(size)}) {
      positions.push_back(narrow<T>(start + offset % size));
    }
    start += size;
  }
  for (const i64 m : {i64{0}, i64{1}, i64{-1}, min_i64, max_i64}) {
    std::vector<T> expected = positions;
    for (T& z : expected) z = pi.advance(z, Step(m));
    std::vector<T> batch = positions;
    pi.advance(std::span(batch), Step(m));
    ASSERT_TRUE(batch == expected) << run_count << " runs in " << n << ", m = " << m;
  }
}

TEST(CodedPermutation, AdvancesABatchLikeSinglePositions) {
  Random random;
  for (size_t runs = 1; runs <= RunTree<u64>::capacity + 2; ++runs) {
    for (const bool repeats : {false, true}) {
      check_batches<u64>(power(10, 16), runs, repeats, random);
      check_batches<u64>(power(2, 64), runs, repeats, random);
      check_batches<u128>(power(2, 128), runs, repeats, random);
    }
  }
}

template <class T>
void check_steps(const Big& length) {
  const Modulus<T> modulus(narrow<T>(length - 1));
  for (const i64 m : {i64{0}, i64{1}, i64{-1}, i64{-7}, min_i64, max_i64}) {
    EXPECT_EQ(Big(Step(m).modulo(modulus)), Integer(m).modulo(length)) << m << " mod " << length;
  }
  Random random;
  for (size_t size = 0; size <= 50; ++size) {
    for (const ByteString& bytes : {random.bytes(size), ByteString(size, 0xFF), ByteString(size),
                                    packed({length}, 40 + size)}) {
      const Step backward(bytes, true);
      ASSERT_EQ(Big(backward.modulo(modulus)), Integer(Big(bytes), true).modulo(length));
      ASSERT_EQ(Big((-backward).modulo(modulus)), Big(bytes) % length);
    }
  }
}

TEST(Step, OfAnySizeGivesTheNonNegativeRemainder) {
  for (const Big& length : {Big(1), Big(2), Big(7), power(10, 16), power(2, 63), Big(max_u64),
                            power(2, 64), power(2, 64) + 1, power(2, 128), power(3, 150)}) {
    if (length <= power(2, 64)) check_steps<u64>(length);
    if (length <= power(2, 128)) check_steps<u128>(length);
    check_steps<Big>(length);
  }
}

TEST(Shapes, AreMergedAndSortedWithoutEmptyRuns) {
  EXPECT_EQ(canonical_shape({{1, 2}, {5, 0}, {3, 1}, {0, 9}, {1, 1}, {4, 2}, {3, 2}}, 20),
            (Shape{{4, 2}, {3, 3}, {1, 3}}));
}

TEST(Shapes, HaveNames) {
  EXPECT_EQ(cycle_shape(9), (Shape{{9, 1}}));
  EXPECT_EQ(involution_shape(9), (Shape{{2, 4}, {1, 1}}));
  EXPECT_EQ(involution_shape(8), (Shape{{2, 4}}));
  EXPECT_EQ(involution_shape(1), (Shape{{1, 1}}));
}

TEST(Shapes, MustCoverExactlyN) {
  const Shape wrapping = {{power(2, 32), power(2, 32)}, {7, 1}};  // 7 points, modulo 2^64
  for (const Shape& runs : {Shape{}, Shape{{0, 7}}, Shape{{3, 2}}, Shape{{4, 2}}, wrapping}) {
    EXPECT_TRUE(refuses([&] { canonical_shape(runs, 7); }, Cause::runs));
  }
}

}  // namespace
}  // namespace ff::test
