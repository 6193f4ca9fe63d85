// The contract of ffperm.h for the calls that take a key.
#include "helpers/contract.hpp"
#include "helpers/test_key.hpp"

namespace ff::test {
namespace {

class IteratingContract : public ContractTest {
 protected:
  ff_status each(const ff_strings* tweaks, size_t m_count = 1) {
    return ff_encrypt_each(key, x, 4, m, m_count, tweaks, out.words, &bad_index);
  }
  ff_status wide(const TestKey& on, const Bigs& values, size_t width) {
    return ff_encrypt_wide(on.get(), packed(values, width).data(), width, values.size(), &one, 1,
                           nullptr, out.bytes, &bad_index);
  }

  const TestKey thousand{{1000, FF_SHAPE_INVOLUTION}};
  const ff_key* const key = thousand.get();
  const u64 x[4] = {0, 1, 2, 999};
  const i64 m[5] = {1, 2, 3, 4, 5};
  const u8 two_bytes[2] = {0, 1};
  const ff_int one = {two_bytes, 2, 0};
};

void expect_all(ff_status expected, std::initializer_list<ff_status> statuses) {
  EXPECT_EQ(std::vector(statuses), std::vector(statuses.size(), expected));
}

TEST_F(IteratingContract, EveryRequiredPointerIsChecked) {
  const u8* const b = two_bytes;
  const ff_int no_bytes = {nullptr, 1, 0};
  const i64 offsets[] = {0, 1};
  const ff_strings no_data = {nullptr, 1, offsets, 1};
  const ff_strings no_offsets = {"t", 1, nullptr, 1};
  u64* const y = out.words;
  for (const auto call : {ff_encrypt, ff_decrypt}) {
    expect_all(FF_ERR_NULL, {call(nullptr, 0, 1, y), call(key, 0, 1, nullptr)});
  }
  for (const auto call : {ff_encrypt_batch, ff_decrypt_batch}) {
    expect_all(FF_ERR_NULL,
               {call(nullptr, x, 1, 1, y, nullptr), call(key, nullptr, 1, 1, y, nullptr),
                call(key, x, 1, 1, nullptr, nullptr)});
  }
  for (const auto call : {ff_encrypt_each, ff_decrypt_each}) {
    expect_all(FF_ERR_NULL, {call(nullptr, x, 1, m, 1, nullptr, y, nullptr),
                             call(key, nullptr, 1, m, 1, nullptr, y, nullptr),
                             call(key, x, 1, nullptr, 1, nullptr, y, nullptr),
                             call(key, x, 1, m, 1, &no_data, y, nullptr),
                             call(key, x, 1, m, 1, &no_offsets, y, nullptr),
                             call(key, x, 1, m, 1, nullptr, nullptr, nullptr)});
  }
  for (const auto call : {ff_encrypt_wide, ff_decrypt_wide}) {
    expect_all(FF_ERR_NULL, {call(nullptr, b, 2, 1, &one, 1, nullptr, out.bytes, nullptr),
                             call(key, nullptr, 2, 1, &one, 1, nullptr, out.bytes, nullptr),
                             call(key, b, 2, 1, nullptr, 1, nullptr, out.bytes, nullptr),
                             call(key, b, 2, 1, &no_bytes, 1, nullptr, out.bytes, nullptr),
                             call(key, b, 2, 1, &one, 1, nullptr, nullptr, nullptr)});
  }
  expect_all(
      FF_ERR_NULL,
      {ff_rekey(nullptr, key, x, 1, 1, y, nullptr), ff_rekey(key, nullptr, x, 1, 1, y, nullptr),
       ff_rekey(key, key, nullptr, 1, 1, y, nullptr), ff_rekey(key, key, x, 1, 1, nullptr, nullptr),
       ff_rekey_wide(nullptr, key, b, 2, 1, &one, out.bytes, nullptr),
       ff_rekey_wide(key, nullptr, b, 2, 1, &one, out.bytes, nullptr),
       ff_rekey_wide(key, key, nullptr, 2, 1, &one, out.bytes, nullptr),
       ff_rekey_wide(key, key, b, 2, 1, nullptr, out.bytes, nullptr),
       ff_rekey_wide(key, key, b, 2, 1, &one, nullptr, nullptr), ff_orbit(nullptr, 0, 1, 0, 1, y),
       ff_orbit(key, 0, 1, 0, 1, nullptr), ff_orbit_wide(nullptr, b, 2, 1, &one, &one, out.bytes),
       ff_orbit_wide(key, nullptr, 2, 1, &one, &one, out.bytes),
       ff_orbit_wide(key, b, 2, 1, nullptr, &one, out.bytes),
       ff_orbit_wide(key, b, 2, 1, &one, nullptr, out.bytes),
       ff_orbit_wide(key, b, 2, 1, &one, &one, nullptr)});
  expect_all(FF_ERR_NULL,
             {ff_run_count(nullptr, &out.size), ff_run_count(key, nullptr),
              ff_cycle_structure(nullptr, out.runs, 4), ff_cycle_structure(key, nullptr, 4),
              ff_cycle_structure_wide(nullptr, out.bytes, 2, 4),
              ff_cycle_structure_wide(key, nullptr, 2, 4), ff_cycle_length(nullptr, 0, y),
              ff_cycle_length(key, 0, nullptr), ff_cycle_length_wide(nullptr, b, 2, out.bytes),
              ff_cycle_length_wide(key, nullptr, 2, out.bytes),
              ff_cycle_length_wide(key, b, 2, nullptr), ff_distance(nullptr, 0, 0, y, &out.found),
              ff_distance(key, 0, 0, nullptr, &out.found), ff_distance(key, 0, 0, y, nullptr),
              ff_distance_wide(nullptr, b, b, 2, out.bytes, &out.found),
              ff_distance_wide(key, nullptr, b, 2, out.bytes, &out.found),
              ff_distance_wide(key, b, nullptr, 2, out.bytes, &out.found),
              ff_distance_wide(key, b, b, 2, nullptr, &out.found),
              ff_distance_wide(key, b, b, 2, out.bytes, nullptr)});
  EXPECT_TRUE(
      refused_at(ff_encrypt_batch(nullptr, x, 1, 1, y, &bad_index), FF_ERR_NULL, FF_NOWHERE));
}

TEST_F(IteratingContract, EmptyArraysMayBeNull) {
  const ff_strings none{};
  const ff_int zero{};
  expect_all(
      FF_OK,
      {ff_encrypt_batch(key, nullptr, 0, 1, nullptr, &bad_index),
       ff_encrypt_each(key, nullptr, 0, nullptr, 0, &none, nullptr, &bad_index),
       ff_encrypt_wide(key, nullptr, 2, 0, nullptr, 0, nullptr, nullptr, &bad_index),
       ff_rekey(key, key, nullptr, 0, 1, nullptr, &bad_index), ff_orbit(key, 0, 0, 0, 1, nullptr),
       ff_encrypt_wide(key, two_bytes, 2, 1, &zero, 1, nullptr, out.bytes, &bad_index)});
  EXPECT_EQ(Big(Bytes(out.bytes, 2)), 1);
  EXPECT_EQ(bad_index, unwritten);
}

TEST_F(IteratingContract, AValueIsBelowN) {
  for (const u64 bad : {u64{1000}, u64{1} << 32, max_u64}) {
    const ByteString wide_bad = packed({bad}, 8);
    const ByteString good(8);
    expect_all(
        FF_ERR_RANGE,
        {ff_decrypt(key, bad, 0, out.words), ff_orbit(key, bad, 2, 0, 1, out.words),
         ff_cycle_length(key, bad, out.words), ff_distance(key, bad, 0, out.words, &out.found),
         ff_distance(key, 0, bad, out.words, &out.found),
         ff_orbit_wide(key, wide_bad.data(), 8, 2, &one, &one, out.bytes),
         ff_cycle_length_wide(key, wide_bad.data(), 8, out.bytes),
         ff_distance_wide(key, good.data(), wide_bad.data(), 8, out.bytes, &out.found)});
    EXPECT_TRUE(refused(ff_encrypt(key, bad, 1, out.words), FF_ERR_RANGE));
  }
}

TEST_F(IteratingContract, ABatchNamesItsFirstBadValueAndWritesNothing) {
  for (const size_t first : {0U, 1U, 7U, 8U, 255U, 2048U, 4998U, 4999U}) {
    for (const u64 bad : {u64{1000}, u64{1} << 63, max_u64}) {
      Words given(5000, 999);
      given[first] = given.back() = bad;
      Words values = given;
      u64* const v = values.data();
      EXPECT_TRUE(
          refused_at(ff_encrypt_batch(key, v, 5000, 1, v, &bad_index), FF_ERR_RANGE, first));
      EXPECT_TRUE(
          refused_at(ff_decrypt_each(key, v, 5000, m, 1, TextColumn({"t"}).get(), v, &bad_index),
                     FF_ERR_RANGE, first));
      EXPECT_TRUE(refused_at(ff_rekey(key, key, v, 5000, 1, v, &bad_index), FF_ERR_RANGE, first));
      EXPECT_EQ(values, given);
    }
  }
}

TEST_F(IteratingContract, AWideValueIsBelowNInAllItsBytes) {
  for (const Big& n : {Big(1000), power(2, 64), power(10, 30), power(2, 128), power(2, 130)}) {
    const TestKey on({n});
    for (const Big& bad : {n, power(2, 135), power(2, 159)}) {
      EXPECT_TRUE(refused_at(wide(on, {n - 1, 0, bad, bad}, 20), FF_ERR_RANGE, 2)) << n;
    }
  }
}

TEST_F(IteratingContract, TheWordCallsServeNUpTo2ToThe64) {
  const TestKey large({power(2, 64) + 1});
  const ff_key* const k = large.get();
  expect_all(FF_ERR_WIDTH,
             {ff_encrypt(k, 0, 1, out.words), ff_decrypt(k, 0, 1, out.words),
              ff_encrypt_each(k, x, 4, m, 1, nullptr, out.words, nullptr),
              ff_rekey(k, k, x, 4, 1, out.words, nullptr), ff_orbit(k, 0, 1, 0, 1, out.words),
              ff_cycle_length(k, 0, out.words), ff_distance(k, 0, 0, out.words, &out.found)});
  EXPECT_TRUE(
      refused_at(ff_encrypt_batch(k, x, 4, 1, out.words, &bad_index), FF_ERR_WIDTH, FF_NOWHERE));
}

TEST_F(IteratingContract, AWidthHoldsNMinusOneAndMayPad) {
  for (const size_t width : {1U, 3U, 8U, 11U, 16U, 17U}) {
    const Big n = power(256, width);
    EXPECT_TRUE(refused_at(wide(TestKey({n + 1}), {0}, width), FF_ERR_WIDTH, FF_NOWHERE));
    const TestKey on({n});
    const Bigs values = {n - 1, 5};
    for (const size_t padded : {width, width + 1, size_t{40}}) {
      ASSERT_EQ(wide(on, values, padded), FF_OK);
      EXPECT_EQ(unpacked({out.bytes, 2 * padded}, padded),
                on.wide(Direction::encrypt, values, {1}));
      EXPECT_EQ(out.bytes[2 * padded], filler);
      std::memset(&out, filler, sizeof out);
    }
  }
  EXPECT_TRUE(refused_at(wide(thousand, {}, 0), FF_ERR_WIDTH, FF_NOWHERE));
  EXPECT_TRUE(refused_at(wide(thousand, {}, FF_MAX_WIDTH + 1), FF_ERR_WIDTH, FF_NOWHERE));
  EXPECT_EQ(wide(thousand, {}, FF_MAX_WIDTH), FF_OK);
}

TEST_F(IteratingContract, ACountCannotExceedMemory) {
  expect_all(FF_ERR_LIMIT,
             {ff_encrypt_batch(key, x, size_t{1} << 61, 1, out.words, nullptr),
              ff_orbit_wide(key, two_bytes, 2, size_t{1} << 63, &one, &one, out.bytes)});
}

TEST_F(IteratingContract, StepsAndTweaksNumberOneOrTheRows) {
  for (const size_t count : {0U, 2U, 5U}) {
    EXPECT_TRUE(refused_at(each(nullptr, count), FF_ERR_COUNT, FF_NOWHERE));
    EXPECT_TRUE(refused_at(each(TextColumn(Texts(count)).get()), FF_ERR_COUNT, FF_NOWHERE));
  }
}

TEST_F(IteratingContract, TweaksAreChecked) {
  const std::string longest(FF_MAX_TWEAK_BYTES, 't');
  EXPECT_TRUE(
      refused_at(each(TextColumn({"", longest, longest + "t", ""}).get()), FF_ERR_TWEAK_LENGTH, 2));
  EXPECT_TRUE(refused_at(each(TextColumn({longest + "t"}).get()), FF_ERR_TWEAK_LENGTH, FF_NOWHERE));

  const TestKey tweaked({.n = 1000, .tweak = "own"});
  EXPECT_TRUE(refused(
      ff_encrypt_each(tweaked.get(), x, 4, m, 1, TextColumn({""}).get(), out.words, nullptr),
      FF_ERR_TWEAK_CONFLICT));
}

TEST_F(IteratingContract, OffsetsRiseWithinTheirData) {
  const std::pair<std::array<i64, 5>, size_t> cases[] = {
      {{-1, 0, 1, 2, 3}, 0},      {{0, 2, 1, 2, 3}, 1},       {{0, 1, 2, 3, 5}, 3},
      {{0, 1, max_i64, 2, 3}, 1}, {{0, 1, 2, 3, min_i64}, 3}, {{5, 5, 5, 5, 5}, 0}};
  for (const auto& [offsets, row] : cases) {
    const ff_strings tweaks = {"abcd", 4, offsets.data(), 4};
    EXPECT_TRUE(refused_at(each(&tweaks), FF_ERR_OFFSETS, row));
  }
  const i64 sliced[] = {1, 1, 2, 2, 3};
  const ff_strings tweaks = {"abcd", 4, sliced, 4};
  ASSERT_EQ(each(&tweaks), FF_OK);
  EXPECT_EQ(Words(out.words, out.words + 4),
            thousand.each(Direction::encrypt, {x, x + 4}, {1}, {"", "b", "", "c"}));
}

TEST_F(IteratingContract, AnOutputIsItsInputOrApartFromAllInputs) {
  Words memory = {0, 1, 2, 3, 4, 5, 6, 7};
  u64* const w = memory.data();
  auto* const b = reinterpret_cast<u8*>(w);
  const ff_int step_inside = {b + 1, 1, 0};
  const i64 offsets[] = {0, 1};
  const ff_strings data_inside = {reinterpret_cast<char*>(w), 1, offsets, 1};
  const ff_strings offsets_inside = {"t", 1, reinterpret_cast<i64*>(w), 1};
  expect_all(
      FF_ERR_OVERLAP,
      {ff_encrypt_batch(key, w, 4, 1, w + 3, nullptr),
       ff_decrypt_batch(key, w + 3, 4, 1, w, nullptr), ff_rekey(key, key, w, 4, 1, w + 1, nullptr),
       ff_encrypt_each(key, x, 4, reinterpret_cast<i64*>(w), 4, nullptr, w, nullptr),
       ff_encrypt_each(key, x, 4, m, 1, &data_inside, w, nullptr),
       ff_encrypt_each(key, x, 4, m, 1, &offsets_inside, w + 1, nullptr),
       ff_encrypt_wide(key, b, 2, 1, &one, 1, nullptr, b + 1, nullptr),
       ff_encrypt_wide(key, two_bytes, 2, 1, &step_inside, 1, nullptr, b, nullptr),
       ff_rekey_wide(key, key, two_bytes, 2, 1, &step_inside, b, nullptr)});
  EXPECT_EQ(memory, all_below(8));
  expect_all(FF_OK, {ff_encrypt_batch(key, w, 4, 1, w + 4, nullptr),
                     ff_decrypt_batch(key, w + 4, 4, 1, w + 4, nullptr)});
  EXPECT_EQ(memory, (Words{0, 1, 2, 3, 0, 1, 2, 3}));
}

TEST_F(IteratingContract, RekeyNeedsOneN) {
  for (const Big& n : {Big(1001), power(2, 64) + 1000, power(2, 200)}) {
    const TestKey other({n});
    EXPECT_TRUE(refused_at(ff_rekey(key, other.get(), x, 4, 1, out.words, &bad_index),
                           FF_ERR_MISMATCH, FF_NOWHERE));
  }
}

TEST_F(IteratingContract, AStructureNeedsRoomForItsRuns) {
  const TestKey odd({1001, FF_SHAPE_INVOLUTION});
  EXPECT_TRUE(refused(ff_cycle_structure(odd.get(), out.runs, 1), FF_ERR_CAPACITY));
  EXPECT_TRUE(refused(ff_cycle_structure_wide(odd.get(), out.bytes, 2, 1), FF_ERR_CAPACITY));
  EXPECT_TRUE(refused(ff_cycle_structure_wide(odd.get(), out.bytes, 1, 2), FF_ERR_WIDTH));
  ASSERT_EQ(ff_cycle_structure_wide(odd.get(), out.bytes, 2, 3), FF_OK);
  EXPECT_EQ(copy_of({out.bytes, 9}), from_hex("000201f400010001a5"));
}

TEST_F(IteratingContract, ALengthOrCountOf2ToThe64DoesNotWrap) {
  const Big n = power(2, 64);
  const TestKey cycle({n, FF_SHAPE_CYCLE});
  const TestKey identity({n, FF_SHAPE_RUNS, {{1, n}}});
  expect_all(FF_ERR_WIDTH, {ff_cycle_structure(cycle.get(), out.runs, 4),
                            ff_cycle_structure(identity.get(), out.runs, 4),
                            ff_cycle_length_wide(cycle.get(), secret.data(), 8, out.bytes)});
  EXPECT_TRUE(refused(ff_cycle_length(cycle.get(), 0, out.words), FF_ERR_WIDTH));
  EXPECT_EQ(cycle.wide_cycle_length(0), n);
  EXPECT_EQ(cycle.distance(cycle.encrypt(0), 0), max_u64);
}

TEST_F(IteratingContract, NoDistanceLeavesMAlone) {
  int found = -1;
  EXPECT_TRUE(
      refused(ff_distance(key, 0, thousand.encrypt(0) == 1 ? 2 : 1, out.words, &found), FF_OK));
  EXPECT_EQ(found, 0);
}

}  // namespace
}  // namespace ff::test
