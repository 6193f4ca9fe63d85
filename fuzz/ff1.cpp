// Standard FF1, as digits and as text, singly and in batches, against the tests' plain reference.
#include <memory>

#include "helpers/reference_ff1.hpp"
#include "input.hpp"
#include "support/utf8.hpp"

namespace ff::fuzz {
namespace {

using reference::Digits;
using Handle = std::unique_ptr<ff_ff1, decltype(&ff_ff1_free)>;

// Rows with their tweaks, and the reference's result for each.
struct Case {
  ByteString key;
  u32 radix = 0;
  char32_t first_symbol = 0;  // of an alphabet of consecutive code points; 0 for none
  std::vector<Digits> plain;
  std::vector<Digits> cipher;
  Texts tweaks;  // one, or one for each row

  [[nodiscard]] Bytes tweak(size_t row) const { return as_bytes(tweaks[row % tweaks.size()]); }
  [[nodiscard]] std::string spell(const Digits& digits) const {
    Buffer<char> text;
    for (const u16 digit : digits) append_utf8(first_symbol + digit, text);
    return {text.begin(), text.end()};
  }
  [[nodiscard]] Texts spell(const std::vector<Digits>& rows) const {
    Texts texts;
    for (const Digits& row : rows) texts.push_back(spell(row));
    return texts;
  }
};

Case read_case(Input& input) {
  Case c;
  Random random(input.byte());
  c.key = random.bytes(input.pick<size_t>({16, 24, 32}));
  c.radix = input.pick<u32>({10, 2, 16, 256, 65536, 0, 0});
  if (c.radix == 0) c.radix = 2 + static_cast<u32>(input.up_to(input.pick<u64>({62, 65534})));
  if (c.radix <= 256) c.first_symbol = input.pick<char32_t>({'0', 0x7F0, 0xFFF0, 0});
  size_t least = 2;
  while (power(c.radix, least) < 100) ++least;

  const bool tweak_per_row = input.one_in(2);
  for (u64 kinds = 1 + input.up_to(2); kinds > 0; --kinds) {
    const size_t length = least + input.up_to(input.pick<u64>({14, 14, 63, 255}));
    Digits row = random.digits(c.radix, length);
    if (input.one_in(4)) row.assign(length, static_cast<u16>(input.one_in(2) ? c.radix - 1 : 0));
    const std::string tweak =
        tweak_per_row || c.tweaks.empty() ? random.text(input.up_to(49)) : c.tweaks[0];
    const Digits result = reference::ff1_encrypt(c.key, c.radix, as_bytes(tweak), row);
    // Copies fill the kernels' lanes and tiles at no cost to the slow reference.
    const u64 most_copies = length * std::bit_width(c.radix) > 130 ? 1 : input.pick<u64>({9, 300});
    for (u64 copies = 1 + input.up_to(most_copies - 1); copies > 0; --copies) {
      const auto at = static_cast<i64>(random.below(c.plain.size() + 1));
      c.plain.insert(c.plain.begin() + at, row);
      c.cipher.insert(c.cipher.begin() + at, result);
      if (tweak_per_row || c.tweaks.empty()) c.tweaks.insert(c.tweaks.begin() + at, tweak);
    }
  }
  return c;
}

Handle make_handle(const Case& c) {
  ff_ff1_options options = FF_FF1_OPTIONS_INIT;
  options.allow_small_domain = 1;
  ff_ff1* ff1 = nullptr;
  if (c.first_symbol == 0) {
    REQUIRE(ff_ff1_new(&ff1, c.key.data(), c.key.size(), c.radix, &options) == FF_OK);
  } else {
    const Words all = all_below(c.radix);
    const std::string alphabet = c.spell(Digits(all.begin(), all.end()));
    REQUIRE(ff_ff1_new_text(&ff1, c.key.data(), c.key.size(), alphabet.data(), alphabet.size(),
                            &options, nullptr) == FF_OK);
  }
  return {ff1, ff_ff1_free};
}

void check_digits(const ff_ff1* ff1, const Case& c, const ff_strings& tweaks) {
  const Bytes tweak = c.tweak(0);
  Digits row = c.plain[0];
  for (const auto call : {ff_ff1_encrypt, ff_ff1_decrypt}) {
    REQUIRE(call(ff1, row.data(), row.size(), tweak.data(), tweak.size(), row.data(), nullptr) ==
            FF_OK);
    REQUIRE(row == (call == ff_ff1_encrypt ? c.cipher : c.plain)[0]);
  }
  Column<Digits> rows(c.plain);
  for (const auto call : {ff_ff1_encrypt_batch, ff_ff1_decrypt_batch}) {
    REQUIRE(call(ff1, rows.data.data(), rows.data.size(), rows.offsets.data(), rows.count(),
                 &tweaks, rows.data.data(), nullptr) == FF_OK);
    REQUIRE(rows.data == Column(call == ff_ff1_encrypt_batch ? c.cipher : c.plain).data);
  }
}

void check_text(const ff_ff1* ff1, bool forward, Bytes tweak, const ff_strings& tweaks,
                const Texts& from, const Texts& to) {
  std::vector<char> out(to[0].size());
  size_t size = 0;
  REQUIRE((forward ? ff_ff1_encrypt_text : ff_ff1_decrypt_text)(
              ff1, from[0].data(), from[0].size(), tweak.data(), tweak.size(), out.data(),
              out.size(), &size, nullptr) == FF_OK);
  REQUIRE(std::string_view(out.data(), size) == to[0]);

  const TextColumn column(from);
  const ff_strings texts = column.view();
  ff_strings* results = nullptr;
  REQUIRE((forward ? ff_ff1_encrypt_text_batch : ff_ff1_decrypt_text_batch)(
              ff1, &texts, &tweaks, &results, nullptr) == FF_OK);
  REQUIRE(take_rows(results) == to);
}

void run(Input input) {
  const Case c = read_case(input);
  const TextColumn tweaks(c.tweaks);
  const Texts plain = c.first_symbol != 0 ? c.spell(c.plain) : Texts();
  const Texts cipher = c.first_symbol != 0 ? c.spell(c.cipher) : Texts();
  on_each_backend([&] {
    const Handle ff1 = make_handle(c);
    check_digits(ff1.get(), c, tweaks.view());
    if (c.first_symbol == 0) return;
    check_text(ff1.get(), true, c.tweak(0), tweaks.view(), plain, cipher);
    check_text(ff1.get(), false, c.tweak(0), tweaks.view(), cipher, plain);
  });
}

}  // namespace
}  // namespace ff::fuzz

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  ff::fuzz::run({data, size});
  return 0;
}
