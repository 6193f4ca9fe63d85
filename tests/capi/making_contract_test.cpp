// The contract of ffperm.h for statuses, secrets and making keys.
#include <set>

#include "helpers/backends.hpp"
#include "helpers/contract.hpp"
#include "helpers/test_key.hpp"

namespace ff::test {
namespace {

class MakingContract : public ContractTest {
 protected:
  ff_status make(u64 n, const ff_options* given) {
    return ff_key_new(&out.key, secret.data(), secret.size(), n, given);
  }
  ff_status make_wide(Bytes n) {
    return ff_key_new_wide(&out.key, secret.data(), secret.size(), n.data(), n.size(), nullptr);
  }
  // Frees the key that a call made, and returns enough of its mapping to tell it from others.
  Words mapping(ff_status status) {
    Words y = all_below(12);
    EXPECT_EQ(status, FF_OK);
    if (status != FF_OK) return {};
    EXPECT_EQ(ff_encrypt_batch(out.key, y.data(), y.size(), 1, y.data(), nullptr), FF_OK);
    ff_key_free(out.key);
    std::memset(&out, filler, sizeof out);
    return y;
  }

  ff_options options = FF_OPTIONS_INIT;
};

TEST(Statuses, EachHaveAMessageOfTheirOwn) {
  const std::string unknown = "unknown status code";
  std::set<std::string> messages = {unknown, ""};
  for (int code = FF_OK; code <= FF_ERR_PASSPHRASE; ++code) {
    EXPECT_TRUE(messages.insert(ff_status_message(static_cast<ff_status>(code))).second) << code;
  }
  EXPECT_EQ(ff_status_message(static_cast<ff_status>(FF_ERR_PASSPHRASE + 1)), unknown);
}

TEST(Version, IsThatOfTheHeader) { EXPECT_STREQ(ff_version(), FF_VERSION); }

TEST_F(MakingContract, NullIsRefusedExceptByFree) {
  const u8 n = 20;
  const u8* const s = secret.data();
  for (const ff_status status : {
           ff_backend(nullptr),
           ff_secret_generate(nullptr, 32),
           ff_secret_fingerprint(nullptr, 32, out.bytes),
           ff_secret_fingerprint(s, 32, nullptr),
           ff_secret_from_passphrase(nullptr, 32, "a", 1, s, 1, 8, nullptr),
           ff_secret_from_passphrase(out.bytes, 32, nullptr, 1, s, 1, 8, nullptr),
           ff_secret_from_passphrase(out.bytes, 32, "a", 1, nullptr, 1, 8, nullptr),
           ff_key_new(nullptr, s, 32, n, nullptr),
           ff_key_new(&out.key, nullptr, 32, n, nullptr),
           ff_key_new_wide(nullptr, s, 32, &n, 1, nullptr),
           ff_key_new_wide(&out.key, nullptr, 32, &n, 1, nullptr),
           ff_key_new_wide(&out.key, s, 32, nullptr, 1, nullptr),
       }) {
    EXPECT_TRUE(refused(status, FF_ERR_NULL));
  }
  options.tweak_len = 1;
  EXPECT_TRUE(refused(make(n, &options), FF_ERR_NULL));
  ff_key_free(nullptr);
  ff_ff1_free(nullptr);
  ff_strings_free(nullptr);
}

TEST_F(MakingContract, ASecretIsExactly32Bytes) {
  const ByteString given(64);
  for (const size_t size : {0U, 16U, 31U, 33U, 64U}) {
    for (const ff_status status :
         {ff_key_new(&out.key, given.data(), size, 20, nullptr),
          ff_secret_generate(out.bytes, size), ff_secret_fingerprint(given.data(), size, out.bytes),
          ff_secret_from_passphrase(out.bytes, size, "a", 1, given.data(), 1, 8, nullptr)}) {
      EXPECT_TRUE(refused(status, FF_ERR_SECRET_LENGTH)) << size;
    }
  }
}

TEST_F(MakingContract, APassphraseNeedsCharactersAndCosts) {
  const auto derive = [&](size_t length, u32 passes, u32 memory_kib) {
    return ff_secret_from_passphrase(out.bytes, 32, "a", length, secret.data(), passes, memory_kib,
                                     &error);
  };
  EXPECT_TRUE(refused_with(derive(0, 1, 8), FF_ERR_ARGUMENT));
  EXPECT_TRUE(refused_with(derive(1, 0, 8), FF_ERR_ARGUMENT));
  EXPECT_TRUE(refused_with(derive(1, 1, 7), FF_ERR_ARGUMENT));
}

TEST_F(MakingContract, NIsFrom1To2ToThe4096) {
  EXPECT_TRUE(refused(make(0, nullptr), FF_ERR_EMPTY_DOMAIN));
  EXPECT_TRUE(refused(make_wide({}), FF_ERR_EMPTY_DOMAIN));
  EXPECT_TRUE(refused(make_wide(ByteString(600, 0)), FF_ERR_EMPTY_DOMAIN));
  EXPECT_TRUE(refused(make_wide(packed({power(2, 4096) + 1}, 513)), FF_ERR_DOMAIN_TOO_LARGE));
  EXPECT_TRUE(refused(make_wide(ByteString(1 << 20, 1)), FF_ERR_DOMAIN_TOO_LARGE));
  EXPECT_NE(std::strstr(ff_status_message(FF_ERR_DOMAIN_TOO_LARGE), "2^4096"), nullptr);
  const Words padded = mapping(make_wide(packed({20}, 1000)));
  EXPECT_EQ(padded, mapping(make(20, nullptr)));
}

TEST_F(MakingContract, ABackEndThatCannotRunIsRefused) {
  const TestKey earlier({20});
  const u64 y = earlier.encrypt(3);
  const ForcedBackend forced("none");
  EXPECT_TRUE(refused(ff_backend(&out.name), FF_ERR_BACKEND));
  EXPECT_TRUE(refused(make(20, nullptr), FF_ERR_BACKEND));
  EXPECT_TRUE(refused(ff_ff1_new(&out.ff1, secret.data(), 32, 10, nullptr), FF_ERR_BACKEND));
  EXPECT_EQ(earlier.encrypt(3), y);
}

TEST_F(MakingContract, OlderOptionsTakeDefaults) {
  const Words plain = mapping(make(20, nullptr));
  EXPECT_EQ(mapping(make(20, &options)), plain);
  options.tweak = secret.data();
  options.tweak_len = 3;
  const Words tweaked = mapping(make(20, &options));
  EXPECT_NE(tweaked, plain);

  options.threads = max_u64;
  options.size = offsetof(ff_options, threads);
  EXPECT_EQ(mapping(make(20, &options)), tweaked);
  options.size = sizeof options.size;
  EXPECT_EQ(mapping(make(20, &options)), plain);
}

TEST_F(MakingContract, NewerOptionsMustLeaveUnknownFieldsZero) {
  struct {
    ff_options known;
    u8 unknown[16];
  } newer{};
  newer.known.size = sizeof newer;
  const Words plain = mapping(make(20, nullptr));
  EXPECT_EQ(mapping(make(20, &newer.known)), plain);
  for (u8& byte : newer.unknown) {
    byte = 1;
    EXPECT_TRUE(refused(make(20, &newer.known), FF_ERR_OPTIONS));
    byte = 0;
  }
}

TEST_F(MakingContract, OptionsNeedACredibleSize) {
  for (const size_t size : {size_t{0}, size_t{4}, sizeof options - 1, size_t{1} << 40}) {
    options.size = size;
    EXPECT_TRUE(refused(make(20, &options), FF_ERR_OPTIONS)) << size;
  }
}

TEST_F(MakingContract, EachOptionHasItsRange) {
  options.threads = FF_MAX_THREADS + 1;
  EXPECT_TRUE(refused(make(20, &options), FF_ERR_OPTIONS));
  options.threads = (size_t{1} << 32) + 1;
  EXPECT_TRUE(refused(make(20, &options), FF_ERR_OPTIONS));

  options = FF_OPTIONS_INIT;
  options.shape = FF_SHAPE_RUNS + 1;
  EXPECT_TRUE(refused(make(20, &options), FF_ERR_OPTIONS));

  options = FF_OPTIONS_INIT;
  options.precompute = 2;
  EXPECT_TRUE(refused(make(20, &options), FF_ERR_OPTIONS));
  options.precompute = 1;
  EXPECT_TRUE(refused(make(1000000, &options), FF_ERR_PRECOMPUTE));

  const ByteString tweak(FF_MAX_TWEAK_BYTES + 1);
  options = FF_OPTIONS_INIT;
  options.tweak = tweak.data();
  options.tweak_len = tweak.size();
  EXPECT_TRUE(refused(make(20, &options), FF_ERR_TWEAK_LENGTH));
  --options.tweak_len;
  EXPECT_FALSE(mapping(make(20, &options)).empty());
}

TEST_F(MakingContract, RunsCoverExactlyN) {
  const ff_run runs[] = {{2, 4}, {7, 0}, {2, 6}, {u64{1} << 32, u64{1} << 32}};
  options.shape = FF_SHAPE_INVOLUTION;
  const Words involution = mapping(make(20, &options));
  options.shape = FF_SHAPE_RUNS;
  EXPECT_TRUE(refused(make(20, &options), FF_ERR_RUNS));
  options.run_count = 3;
  EXPECT_TRUE(refused(make(20, &options), FF_ERR_NULL));
  options.runs = runs;
  EXPECT_EQ(mapping(make(20, &options)), involution);
  EXPECT_TRUE(refused(make(19, &options), FF_ERR_RUNS));
  EXPECT_TRUE(refused(make(21, &options), FF_ERR_RUNS));
  options.run_count = 4;  // 2^64 more points
  EXPECT_TRUE(refused(make(20, &options), FF_ERR_RUNS));
}

TEST_F(MakingContract, RunsComeInOneFormAndOnlyWithTheirShape) {
  const ff_run run = {20, 1};
  const ByteString wide_run = packed({20, 1}, 1000);
  options.run_count = 1;
  options.runs = &run;
  for (const u32 shape : {FF_SHAPE_RANDOM, FF_SHAPE_CYCLE, FF_SHAPE_INVOLUTION}) {
    options.shape = shape;
    EXPECT_TRUE(refused(make(20, &options), FF_ERR_OPTIONS));
  }
  options.shape = FF_SHAPE_RUNS;
  const Words cycle = mapping(make(20, &options));
  options.wide_runs = wide_run.data();
  options.run_width = 1000;
  EXPECT_TRUE(refused(make(20, &options), FF_ERR_OPTIONS));
  options.runs = nullptr;
  EXPECT_EQ(mapping(make(20, &options)), cycle);
  for (const size_t width : {0U, FF_MAX_WIDTH + 1U}) {
    options.run_width = width;
    EXPECT_TRUE(refused(make(20, &options), FF_ERR_OPTIONS));
  }
}

TEST_F(MakingContract, InputsAreNotKept) {
  ByteString given = secret;
  const auto rows = [](const ffperm::Key& key) {
    const i64 m = 1;
    Words y = all_below(12);
    EXPECT_EQ(ff_encrypt_each(key.get(), y.data(), y.size(), &m, 1, TextColumn({"t"}).get(),
                              y.data(), nullptr),
              FF_OK);
    return y;
  };
  const ffperm::Key key(given, 20);
  const Words before = rows(key);
  std::ranges::fill(given, 0);
  EXPECT_EQ(rows(key), before);
}

}  // namespace
}  // namespace ff::test
