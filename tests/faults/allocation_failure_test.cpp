// Allocation fails at each point of each call in turn. The call must then give its usual result or
// an error with its output untouched, leak nothing, and work when it is tried again.
#include <cstring>
#include <functional>
#include <thread>

#include "faults/heap.hpp"
#include "faults/secret.hpp"
#include "ffperm.hpp"
#include "helpers/backends.hpp"
#include "helpers/result_cache.hpp"
#include "helpers/values.hpp"

namespace ff::test {
namespace {

// Room for any call's output.
struct Output {
  Words words;

  [[nodiscard]] u8* bytes() { return reinterpret_cast<u8*>(words.data()); }
  [[nodiscard]] char* text() { return reinterpret_cast<char*>(words.data()); }
  [[nodiscard]] u16* digits() { return reinterpret_cast<u16*>(words.data()); }
  [[nodiscard]] int* found() { return reinterpret_cast<int*>(&words.back()); }
  [[nodiscard]] size_t* size() { return &words.back(); }

  // Copies and frees the strings of call(ff_strings**).
  template <class Call>
  ff_status strings(const Call& call) {
    ff_strings* result = nullptr;
    const ff_status status = call(&result);
    if (result != nullptr) std::memcpy(text(), result->data, result->size);
    ff_strings_free(result);
    return status;
  }
};

struct Sweep {
  std::function<ff_status(Output&)> call;
  size_t output_words = 64;
  size_t stride = 1;  // above 1 only for a loop whose body other calls sweep in full
  std::function<void()> reset = [] {};  // puts a handle with a cache back as it was made
};

constexpr u64 filler = 0xA5A5A5A5A5A5A5A5;

// A new thread has none of the state that the library and OpenSSL make on first use, and frees all
// of it at its end. Returns the number of requests that the call made.
size_t attempt(const Sweep& sweep, size_t granted, size_t refused, const Output& expected) {
  const size_t live_before = heap::live_blocks();
  size_t requests = 0;
  std::thread([&] {
    Output out{Words(sweep.output_words, filler)};
    ff_status status = FF_OK;
    {
      const size_t before = heap::requests();
      const heap::Shortage shortage(granted, refused);
      status = sweep.call(out);
      requests = heap::requests() - before;
    }
    if (status == FF_OK) {
      // A call can do without a thread or a cache entry, but not without all that it asks for.
      EXPECT_FALSE(requests > 0 && granted == 0 && refused == heap::Shortage::for_good);
    } else {
      EXPECT_TRUE(status == FF_ERR_MEMORY || status == FF_ERR_CRYPTO) << status;
      EXPECT_EQ(out.words, Words(sweep.output_words, filler));
      EXPECT_EQ(sweep.call(out), FF_OK);
    }
    EXPECT_EQ(out.words, expected.words);
    sweep.reset();
  }).join();
  EXPECT_EQ(heap::live_blocks(), live_before);
  return requests;
}

void check(const char* name, const Sweep& sweep) {
  SCOPED_TRACE(name);
  Output expected{Words(sweep.output_words, filler)};
  ASSERT_EQ(sweep.call(expected), FF_OK);
  sweep.reset();
  const size_t requests = attempt(sweep, 0, 0, expected);
  for (size_t granted = 0; granted < requests; granted += sweep.stride) {
    for (const size_t refused : {size_t{1}, heap::Shortage::for_good}) {
      attempt(sweep, granted, refused, expected);
      ASSERT_FALSE(testing::Test::HasFailure())
          << "refusing " << refused << " from request " << granted << " of " << requests;
    }
  }
}

#define CHECK_CALL(call) check(#call, {[&](Output& out) { return call; }})

// The hardware back ends allocate alike, so the fastest stands for them all.
class AllocationFailure : public testing::TestWithParam<const char*> {
  ForcedBackend forced_{GetParam()};
};
INSTANTIATE_TEST_SUITE_P(, AllocationFailure, testing::Values("", "openssl"));

const TextColumn two_tweaks_column({"a", "bc"});
const ff_strings two_tweaks = two_tweaks_column.view();

// 2^bits + 1, big-endian.
ByteString domain(size_t bits) {
  ByteString n(bits / 8 + 1);
  n.front() = static_cast<u8>(1 << bits % 8);
  n.back() |= 1;
  return n;
}

ff_options with_shape(u32 shape) {
  ff_options options = FF_OPTIONS_INIT;
  options.shape = shape;
  return options;
}

Sweep making_key(const ByteString& n, const ff_options& options, size_t stride = 1) {
  return {.call =
              [=](Output& out) {
                ff_key* key = nullptr;
                const ff_status status =
                    ff_key_new_wide(&key, secret.data(), 32, n.data(), n.size(), &options);
                if (key != nullptr) ff_run_count(key, out.size());
                ff_key_free(key);
                return status;
              },
          .stride = stride};
}

TEST_P(AllocationFailure, MakingKeys) {
  for (const size_t bits : {8U, 50U, 100U, 130U}) {
    SCOPED_TRACE(bits);
    check("random", making_key(domain(bits), FF_OPTIONS_INIT, bits > 128 ? 1009 : 1));
    check("involution", making_key(domain(bits), with_shape(FF_SHAPE_INVOLUTION)));
  }
  const ff_run runs[] = {{1, 2}, {5, 50}, {5, 1}};
  ff_options options = with_shape(FF_SHAPE_RUNS);
  options.runs = runs;
  options.run_count = 3;
  options.precompute = 1;
  check("runs and tables", making_key(domain(8), options));
}

TEST_P(AllocationFailure, WordCalls) {
  for (const u64 n : {u64{20}, u64{10'000'000'000'000'000}}) {
    const ffperm::Key handle(secret, n);
    const ff_key* const key = handle.get();
    const u64 x[] = {3, 4};
    const i64 m[] = {5, -6};
    CHECK_CALL(ff_encrypt(key, 3, 5, out.words.data()));
    CHECK_CALL(ff_decrypt(key, 3, 5, out.words.data()));
    CHECK_CALL(ff_encrypt_batch(key, x, 2, 5, out.words.data(), nullptr));
    CHECK_CALL(ff_decrypt_batch(key, x, 2, 5, out.words.data(), nullptr));
    CHECK_CALL(ff_encrypt_each(key, x, 2, m, 2, &two_tweaks, out.words.data(), nullptr));
    CHECK_CALL(ff_decrypt_each(key, x, 2, m, 2, nullptr, out.words.data(), nullptr));
    CHECK_CALL(ff_rekey(key, key, x, 2, 5, out.words.data(), nullptr));
    CHECK_CALL(ff_orbit(key, 3, 2, 0, 1, out.words.data()));
    CHECK_CALL(ff_cycle_length(key, 3, out.words.data()));
    CHECK_CALL(ff_distance(key, 3, 3, out.words.data(), out.found()));
  }
  const ffperm::Key key(secret, 1001);
  CHECK_CALL(ff_cycle_structure(key.get(), reinterpret_cast<ff_run*>(out.bytes()), 32));
}

TEST_P(AllocationFailure, WideCalls) {
  for (const size_t bits : {100U, 130U}) {
    SCOPED_TRACE(bits);
    constexpr size_t width = 17;
    const ffperm::Key handle(secret, domain(bits), with_shape(FF_SHAPE_INVOLUTION));
    const ff_key* const key = handle.get();
    ByteString values(2 * width);
    values.back() = 9;
    const u8* const x = values.data();
    const ff_int m{secret.data(), secret.size(), 1};
    CHECK_CALL(ff_encrypt_wide(key, x, width, 2, &m, 1, nullptr, out.bytes(), nullptr));
    CHECK_CALL(ff_decrypt_wide(key, x, width, 1, &m, 1, nullptr, out.bytes(), nullptr));
    CHECK_CALL(ff_rekey_wide(key, key, x, width, 1, &m, out.bytes(), nullptr));
    CHECK_CALL(ff_orbit_wide(key, x, width, 2, &m, &m, out.bytes()));
    CHECK_CALL(ff_cycle_structure_wide(key, out.bytes(), width, 2));
    CHECK_CALL(ff_cycle_length_wide(key, x, width, out.bytes()));
    CHECK_CALL(ff_distance_wide(key, x, x, width, out.bytes(), out.found()));

    if (bits > 128 && *GetParam() != '\0') continue;  // thousands of requests: once is enough
    const ffperm::Key drawn(secret, domain(bits));
    const ff_strings tweak{two_tweaks.data, two_tweaks.size, two_tweaks.offsets, 1};
    CHECK_CALL(ff_encrypt_wide(drawn.get(), x, width, 1, &m, 1, &tweak, out.bytes(), nullptr));
  }
}

TEST_P(AllocationFailure, ThreadedBatch) {
  ff_options options = FF_OPTIONS_INIT;
  options.threads = 3;
  const ffperm::Key key(secret, u64{1} << 40, options);
  const Words x(17'000, 5);
  check("ff_encrypt_batch", {[&](Output& out) {
                               return ff_encrypt_batch(key.get(), x.data(), x.size(), 1,
                                                       out.words.data(), nullptr);
                             },
                             x.size()});
}

TEST_P(AllocationFailure, Ff1) {
  const auto made = [](Output& out, std::string_view alphabet) {
    ff_ff1* ff1 = nullptr;
    const ff_status status = alphabet.empty()
                                 ? ff_ff1_new(&ff1, secret.data(), 16, 10, nullptr)
                                 : ff_ff1_new_text(&ff1, secret.data(), 16, alphabet.data(),
                                                   alphabet.size(), nullptr, nullptr);
    if (ff1 != nullptr) *out.found() = 1;
    ff_ff1_free(ff1);
    return status;
  };
  CHECK_CALL(made(out, ""));
  CHECK_CALL(made(out, "abcdé"));

  for (const size_t size : {16U, 30U, 60U}) {
    SCOPED_TRACE(size);
    const ffperm::FF1 handle(secret, size == 30 ? "7é01234568" : "0123456789");
    const ff_ff1* const ff1 = handle.get();
    const std::vector<u16> x(size + 6, 7);
    const TextColumn column({"777777", std::string(size, '7')});
    const ff_strings texts = column.view();
    CHECK_CALL(ff_ff1_encrypt(ff1, x.data(), size, nullptr, 0, out.digits(), nullptr));
    CHECK_CALL(ff_ff1_decrypt_batch(ff1, x.data(), x.size(), texts.offsets, 2, &two_tweaks,
                                    out.digits(), nullptr));
    CHECK_CALL(ff_ff1_decrypt_text(ff1, texts.data, size, nullptr, 0, out.text(), 256, out.size(),
                                   nullptr));
    CHECK_CALL(out.strings([&](ff_strings** result) {
      return ff_ff1_encrypt_text_batch(ff1, &texts, &two_tweaks, result, nullptr);
    }));
  }
}

TEST_P(AllocationFailure, Ciphers) {
  const std::pair<std::string, std::string> cases[] = {
      {"digits", "078-05-1120"},
      {"alphabet:abcé", "abcéabcéabcé"},
      {"text", "José Smith-Jones, 42 Acacia Av"},
      {"card:keep_last=4", "4111 1111 1111 1111"},
      {"int:-5..18446744073709551616", "-3"},
      {"date:1900-01-01..2099-12-31", "2000-02-29"},
      {"ipv4", "192.0.2.1"},
      {"ipv6", "2001:db8::1"},
      {"uuid", "123e4567-e89b-42d3-a456-426614174000"},
      {"regex:(A|BC)+[0-9]{6}", "ABC123456"}};
  for (const auto& item : cases) {
    const std::string& spec = item.first;
    const std::string& x = item.second;
    SCOPED_TRACE(spec);
    check("ff_cipher_new", {[&](Output& out) {
            ff_cipher* cipher = nullptr;
            const ff_status status = ff_cipher_new(&cipher, secret.data(), secret.size(),
                                                   spec.data(), spec.size(), nullptr, nullptr);
            if (cipher != nullptr) *out.found() = 1;
            ff_cipher_free(cipher);
            return status;
          }});
    ffperm::Cipher cipher(secret, spec);
    check("ff_cipher_encrypt", {.call =
                                    [&](Output& out) {
                                      return ff_cipher_encrypt(cipher.get(), x.data(), x.size(), 1,
                                                               out.text(), 256, out.size(),
                                                               nullptr);
                                    },
                                .reset = [&] { cipher = ffperm::Cipher(secret, spec); }});
  }
}

TEST_P(AllocationFailure, TypedValuesAndSecretFiles) {
  const std::string spec = "number:scale=2,decimal_comma";
  const TextColumn missing({"0", "-1.5", "NULL"});
  const ff_strings placeholders = missing.view();
  ff_cipher_options options = FF_CIPHER_OPTIONS_INIT;
  options.missing = &placeholders;
  options.cells = 1;
  ffperm::Cipher cipher(secret, spec, options);
  const auto sweep = [&](const char* name, const std::function<ff_status(Output&)>& call) {
    check(name, {.call = call, .reset = [&] { cipher = ffperm::Cipher(secret, spec, options); }});
  };
  const std::array numbers{1114.5, 0.0, 7.0};
  const ff_type doubles{FF_TYPE_FLOAT, 8, 0, 0};
  const ff_value value{doubles, numbers.data(), 8};
  const ff_column floats{doubles, numbers.data(), sizeof numbers, nullptr, 3, nullptr};
  const TextColumn padded({" 1114,50", "NULL", "7 "});
  const ff_column cells{{},     padded.data.data(), padded.data.size(), padded.offsets.data(), 3,
                        nullptr};
  sweep("value", [&](Output& out) {
    return ff_encrypt_value(cipher.get(), &value, 1, &value, nullptr, out.bytes(), 8, nullptr,
                            nullptr);
  });
  for (const ff_column& column : {floats, cells}) {
    sweep("column", [&](Output& out) {
      ff_conversion conversion = FF_CONVERSION_INIT;
      conversion.from = conversion.to = cipher.get();
      conversion.to_tweaks = &floats;
      ff_column* result = nullptr;
      const ff_status status =
          ff_convert_column(&conversion, &column, &result, out.bytes(), nullptr);
      if (result != nullptr) std::memcpy(out.text() + 8, result->data, result->size);
      ff_column_free(result);
      return status;
    });
  }
  CHECK_CALL(
      out.strings([&](ff_strings** result) { return ff_column_texts(&floats, result, nullptr); }));
  const std::string file(64, 'f');
  CHECK_CALL(ff_secret_parse(out.bytes(), 32, file.data(), file.size(), nullptr, 0, nullptr));
}

// The long tweak fills the first table, so the second call makes a larger one.
TEST_P(AllocationFailure, ColumnsThatRepeat) {
  ffperm::Cipher cipher(secret, "digits");
  const TextColumn tweak({std::string(40'000, 't')});
  const TextColumn first(repeated({"12345678"}, 16));
  const TextColumn second(repeated({"12345678", "23456789", "34567890"}, 18));
  const auto call = [&](Output& out) {
    for (const TextColumn* column : {&first, &second}) {
      const ff_column values{{},
                             column->data.data(),
                             column->data.size(),
                             column->offsets.data(),
                             column->offsets.size() - 1,
                             nullptr};
      const ff_column shared{{},     tweak.data.data(), tweak.data.size(), tweak.offsets.data(), 1,
                             nullptr};
      ff_conversion conversion = FF_CONVERSION_INIT;
      conversion.to = cipher.get();
      conversion.to_tweaks = &shared;
      ff_column* result = nullptr;
      const ff_status status = ff_convert_column(&conversion, &values, &result, nullptr, nullptr);
      if (status != FF_OK) return status;
      if (column == &second) std::memcpy(out.text(), result->data, result->size);
      ff_column_free(result);
    }
    EXPECT_GT(cached_bytes(cipher.get()), 3 * tweak.data.size());
    return FF_OK;
  };
  const auto reset = [&] { cipher = ffperm::Cipher(secret, "digits"); };
  check("batch", {.call = call, .reset = reset});
}

TEST_P(AllocationFailure, CipherBatchesAndQueries) {
  ffperm::Cipher cipher(secret, "digits");
  const auto sweep = [&](const char* name, const std::function<ff_status(Output&)>& call) {
    check(name, {.call = call, .reset = [&] { cipher = ffperm::Cipher(secret, "digits"); }});
  };
  const std::string x(60, '7');
  const TextColumn column({x.substr(0, 9), x.substr(0, 30)});
  const ff_strings texts = column.view();
  const i64 m[] = {5, -6};
  const ff_int wide{secret.data(), secret.size(), 1};
  sweep("batch", [&](Output& out) {
    return out.strings([&](ff_strings** result) {
      return ff_cipher_decrypt_batch(cipher.get(), &texts, m, 2, &two_tweaks, result, nullptr);
    });
  });
  sweep("rekey", [&](Output& out) {
    return out.strings([&](ff_strings** result) {
      return ff_cipher_rekey_wide(cipher.get(), cipher.get(), &texts, &wide, 1, nullptr, result,
                                  nullptr);
    });
  });
  sweep("domain size", [&](Output& out) {
    return ff_cipher_domain_size(cipher.get(), x.data(), x.size(), out.bytes(), 32, nullptr);
  });
  sweep("distance", [&](Output& out) {
    return ff_cipher_distance(cipher.get(), x.data(), 9, x.data(), 9, out.bytes(), 8, out.found(),
                              nullptr);
  });
}

}  // namespace
}  // namespace ff::test
