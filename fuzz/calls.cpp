// Sequences of C calls with bad arguments. arguments.hpp checks each call against the header's
// rules.
#include <array>
#include <memory>

#include "arguments.hpp"

namespace ff::fuzz {
namespace {

using std::tuple;

// Two handles of one kind, each null until a call makes it.
template <class Handle, void (*Free)(Handle*)>
class Slots {
 public:
  const Handle* pick(Input& input) const { return handles_[input.up_to(1)].get(); }

  // Fills a slot from create(Handle**), which says whether it succeeded.
  template <class Create>
  void make(Input& input, const Create& create) {
    Handle* handle = nullptr;
    const bool made = create(input.one_in(32) ? nullptr : &handle);
    REQUIRE(made == (handle != nullptr));
    if (made) handles_[input.up_to(1)].reset(handle);
  }

 private:
  struct Release {
    void operator()(Handle* handle) const { Free(handle); }
  };
  std::array<std::unique_ptr<Handle, Release>, 2> handles_;
};

struct Handles {
  Slots<ff_key, ff_key_free> keys;
  Slots<ff_ff1, ff_ff1_free> ff1s;
  Slots<ff_cipher, ff_cipher_free> ciphers;
};

size_t secret_size(Input& in) { return in.one_in(16) ? in.up_to(33) : FF_SECRET_BYTES; }
size_t thread_count(Input& in) { return in.pick<size_t>({0, 1, 2, 0, 0, 0, 1024, 1025}); }
size_t wide_width(Input& in) { return in.pick<size_t>({17, 16, 8, 1, 0, 9, 40, 65537}); }
u32 flag(Input& in) { return in.pick<u32>({0, 0, 0, 0, 0, 1, 1, 2}); }

std::string some_text(Input& in) {
  return in.one_in(4) ? in.text(40) : std::string(in.up_to(40), '1');
}

Texts some_texts(Input& in) {
  Texts texts(in.up_to(3));
  for (std::string& text : texts) text = some_text(in);
  return texts;
}

// Has call(ff_strings**) say whether it succeeded, and reads all that it returned.
template <class Call>
void take_strings(Input& in, size_t rows, const Call& call) {
  ff_strings* result = nullptr;
  const bool succeeded = call(in.one_in(32) ? nullptr : &result);
  REQUIRE(succeeded == (result != nullptr));
  if (succeeded) REQUIRE(result->offsets[0] == 0 && take_rows(result).size() == rows);
}

void make_key(Input& in, Arguments& a, Handles& handles) {
  const u64 n = in.up_to(in.pick<u64>({15, 255, max_u64}));
  const std::string tweak = a.tweak();
  ff_options options = FF_OPTIONS_INIT;
  options.tweak = a.copy(as_bytes(tweak));
  options.tweak_len = tweak.size();
  options.threads = thread_count(in);
  options.shape = static_cast<u32>(in.up_to(4));
  options.precompute = n < 256 || n >= 1'000'000 ? flag(in) : 0;
  if (options.shape == FF_SHAPE_RUNS || in.one_in(16)) {
    options.run_count = in.up_to(3);
    options.run_width = in.pick<size_t>({1, 0, 9, 600});
    const u64 form = in.up_to(2);
    if (form != 0) options.wide_runs = a.numbers<u8>(2 * options.run_count * options.run_width);
    if (form != 1) options.runs = reinterpret_cast<const ff_run*>(a.numbers<u64>(6));
  }
  const size_t size = secret_size(in);
  handles.keys.make(in, [&](ff_key** key) {
    if (!in.one_in(2)) {
      return a.call(ff_key_new, tuple{key, a.numbers<u8>(size), size, n, a.options(options)});
    }
    // Sizes whose tables or cycles are slow to make are left to the permutation's target.
    ByteString wide = in.bytes(in.pick<size_t>({0, 1, 8, 9, 16, 17, 514}));
    if (wide.size() > 1 && wide[0] == 0) wide[0] = 1;
    return a.call(ff_key_new_wide, tuple{key, a.numbers<u8>(size), size, a.copy(wide), wide.size(),
                                         a.options(options)});
  });
}

bool use_words(Input& in, Arguments& a, const Handles& handles) {
  const ff_key* const key = handles.keys.pick(in);
  const bool forward = in.one_in(2);
  const size_t n = in.up_to(3);
  const size_t steps = a.row_count(n);
  const auto x = static_cast<u64>(in.step());
  const i64 m = in.step();
  switch (in.up_to(8)) {
    case 0:
      return a.call(forward ? ff_encrypt : ff_decrypt, tuple{key, x, m, a.output<u64>(1)});
    case 1:
      return a.call(forward ? ff_encrypt_batch : ff_decrypt_batch,
                    tuple{key, a.numbers<u64>(n), n, m, a.output<u64>(n), a.bad_index()});
    case 2:
      return a.call(forward ? ff_encrypt_each : ff_decrypt_each,
                    tuple{key, a.numbers<u64>(n), n, a.numbers<i64>(steps), steps, a.tweaks(n),
                          a.output<u64>(n), a.bad_index()});
    case 3:
      return a.call(ff_rekey, tuple{key, handles.keys.pick(in), a.numbers<u64>(n), n, m,
                                    a.output<u64>(n), a.bad_index()});
    case 4:
      return a.call(ff_orbit, tuple{key, x, n, m, in.step(), a.output<u64>(n)});
    case 5:
      return a.call(ff_run_count, tuple{key, a.output<size_t>(1)});
    case 6:
      return a.call(ff_cycle_structure, tuple{key, a.output<ff_run>(n * n), n * n});
    case 7:
      return a.call(ff_cycle_length, tuple{key, x, a.output<u64>(1)});
    default:
      return a.call(ff_distance, tuple{key, x, u64(m), a.output<u64>(1), a.output<int>(1)});
  }
}

bool use_wide(Input& in, Arguments& a, const Handles& handles) {
  const ff_key* const key = handles.keys.pick(in);
  const bool forward = in.one_in(2);
  const size_t n = in.up_to(3);
  const size_t steps = a.row_count(n);
  const size_t w = wide_width(in);
  const u8* const x = a.numbers<u8>(std::max<size_t>(n, 1) * w);
  switch (in.up_to(5)) {
    case 0:
      return a.call(forward ? ff_encrypt_wide : ff_decrypt_wide,
                    tuple{key, x, w, n, a.integers(steps), steps, a.tweaks(n), a.output<u8>(n * w),
                          a.bad_index()});
    case 1:
      return a.call(ff_rekey_wide, tuple{key, handles.keys.pick(in), x, w, n, a.integers(1),
                                         a.output<u8>(n * w), a.bad_index()});
    case 2:
      return a.call(ff_orbit_wide,
                    tuple{key, x, w, n, a.integers(1), a.integers(1), a.output<u8>(n * w)});
    case 3:
      return a.call(ff_cycle_structure_wide, tuple{key, a.output<u8>(2 * n * w), w, n});
    case 4:
      return a.call(ff_cycle_length_wide, tuple{key, x, w, a.output<u8>(w)});
    default:
      return a.call(ff_distance_wide,
                    tuple{key, x, a.numbers<u8>(w), w, a.output<u8>(w), a.output<int>(1)});
  }
}

void make_ff1(Input& in, Arguments& a, Handles& handles) {
  const ff_ff1_options options{sizeof options, thread_count(in), flag(in)};
  const size_t size = secret_size(in);
  const u8* const key = a.numbers<u8>(size);
  handles.ff1s.make(in, [&](ff_ff1** ff1) {
    if (in.one_in(3)) {
      return a.call(ff_ff1_new, tuple{ff1, key, size, in.pick<u32>({10, 0, 1, 2, 65536, 65537}),
                                      a.options(options)});
    }
    const std::string alphabet = in.one_in(2) ? in.text(12) : "0123456789";
    return a.call(ff_ff1_new_text, tuple{ff1, key, size, a.copy(alphabet), alphabet.size(),
                                         a.options(options), a.error()});
  });
}

void use_ff1(Input& in, Arguments& a, const Handles& handles) {
  const ff_ff1* const ff1 = handles.ff1s.pick(in);
  const bool forward = in.one_in(2);
  const std::string tweak = a.tweak();
  const Texts texts = some_texts(in);
  const TextColumn all(texts);
  const size_t n = all.data.size();
  const size_t room = in.one_in(4) ? in.byte() : n;
  switch (in.up_to(3)) {
    case 0:
      a.call(forward ? ff_ff1_encrypt : ff_ff1_decrypt,
             tuple{ff1, a.numbers<u16>(n), n, a.copy(as_bytes(tweak)), tweak.size(),
                   a.output<u16>(n), a.error()});
      break;
    case 1:
      a.call(forward ? ff_ff1_encrypt_batch : ff_ff1_decrypt_batch,
             tuple{ff1, a.numbers<u16>(n), n, a.offsets(all.offsets), all.count(),
                   a.tweaks(all.count()), a.output<u16>(n), a.error()});
      break;
    case 2:
      a.call(forward ? ff_ff1_encrypt_text : ff_ff1_decrypt_text,
             tuple{ff1, a.copy(all.data), n, a.copy(as_bytes(tweak)), tweak.size(),
                   a.output<char>(room), room, a.output<size_t>(1), a.error()});
      break;
    default:
      take_strings(in, texts.size(), [&](ff_strings** out) {
        return a.call(forward ? ff_ff1_encrypt_text_batch : ff_ff1_decrypt_text_batch,
                      tuple{ff1, a.strings(texts), a.tweaks(texts.size()), out, a.error()});
      });
  }
}

void make_cipher(Input& in, Arguments& a, Handles& handles) {
  const std::string tweak = a.tweak();
  ff_cipher_options options = FF_CIPHER_OPTIONS_INIT;
  options.tweak = a.copy(as_bytes(tweak));
  options.tweak_len = tweak.size();
  options.threads = thread_count(in);
  options.min_domain = in.pick<u64>({0, 1, 1000, max_u64});
  const std::string spec = in.pick(
      {"digits", "text", "alphabet:10é", "int:-5..111", "regex:[01]*", "card", "int:", "", "\xFF"});
  const size_t size = secret_size(in);
  handles.ciphers.make(in, [&](ff_cipher** cipher) {
    return a.call(ff_cipher_new, tuple{cipher, a.numbers<u8>(size), size, a.copy(spec), spec.size(),
                                       a.options(options), a.error()});
  });
}

bool use_cipher(Input& in, Arguments& a, const Handles& handles) {
  const ff_cipher* const cipher = handles.ciphers.pick(in);
  const bool forward = in.one_in(2);
  const std::string x = some_text(in);
  const size_t room = in.one_in(2) ? in.byte() : x.size();
  const size_t w = wide_width(in);
  switch (in.up_to(2)) {
    case 0:
      return a.call(forward ? ff_cipher_encrypt : ff_cipher_decrypt,
                    tuple{cipher, a.copy(x), x.size(), in.step(), a.output<char>(room), room,
                          a.output<size_t>(1), a.error()});
    case 1:
      return a.call(ff_cipher_domain_size,
                    tuple{cipher, a.copy(x), x.size(), a.output<u8>(w), w, a.error()});
    default:
      const std::string y = some_text(in);
      return a.call(ff_cipher_distance, tuple{cipher, a.copy(x), x.size(), a.copy(y), y.size(),
                                              a.output<u8>(w), w, a.output<int>(1), a.error()});
  }
}

void use_cipher_batch(Input& in, Arguments& a, const Handles& handles) {
  const ff_cipher* const cipher = handles.ciphers.pick(in);
  const Texts texts = some_texts(in);
  const size_t n = texts.size();
  const size_t steps = a.row_count(n);
  take_strings(in, n, [&](ff_strings** out) {
    const auto apply = [&](auto encrypt, auto decrypt, auto rekey, const auto* m) {
      const tuple rest{a.strings(texts), m, steps, a.tweaks(n), out, a.error()};
      const u64 choice = in.up_to(2);
      return choice == 2 ? a.call(rekey, tuple_cat(tuple{cipher, handles.ciphers.pick(in)}, rest))
                         : a.call(choice == 0 ? encrypt : decrypt, tuple_cat(tuple{cipher}, rest));
    };
    return in.one_in(2) ? apply(ff_cipher_encrypt_wide, ff_cipher_decrypt_wide,
                                ff_cipher_rekey_wide, a.integers(steps))
                        : apply(ff_cipher_encrypt_batch, ff_cipher_decrypt_batch, ff_cipher_rekey,
                                a.numbers<i64>(steps));
  });
}

bool use_library(Input& in, Arguments& a) {
  const size_t size = secret_size(in);
  const size_t length = in.up_to(3);
  switch (in.up_to(3)) {
    case 0:
      return a.call(ff_secret_generate, tuple{a.output<u8>(size), size});
    case 1:
      return a.call(ff_secret_from_passphrase,
                    tuple{a.output<u8>(size), size, a.numbers<char>(length), length,
                          a.numbers<u8>(FF_SALT_BYTES), flag(in), u32(in.up_to(15)), a.error()});
    case 2:
      return a.call(ff_secret_fingerprint,
                    tuple{a.numbers<u8>(size), size, a.output<u8>(FF_FINGERPRINT_BYTES)});
    default:
      return a.call(ff_backend, tuple{a.output<const char*>(1)});
  }
}

void run(Input in) {
  Handles handles;
  for (int calls = 0; calls < 12 && !in.done(); ++calls) {
    Arguments a(in);
    const u64 kind = in.up_to(8);
    if (kind == 0) make_key(in, a, handles);
    if (kind == 1) use_words(in, a, handles);
    if (kind == 2) use_wide(in, a, handles);
    if (kind == 3) make_ff1(in, a, handles);
    if (kind == 4) use_ff1(in, a, handles);
    if (kind == 5) make_cipher(in, a, handles);
    if (kind == 6) use_cipher(in, a, handles);
    if (kind == 7) use_cipher_batch(in, a, handles);
    if (kind == 8) use_library(in, a);
  }
}

}  // namespace
}  // namespace ff::fuzz

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  ff::fuzz::run({data, size});
  return 0;
}
