// Batches of formatted strings.
#include "suite.hpp"

namespace bench {
namespace {

auto batch(const char* spec, const std::vector<std::string>& rows) {
  return [cipher = ffperm::Cipher(secret, spec), column = column_of(rows)] {
    const ff_strings texts = column.view();
    const std::int64_t m = 1;
    ff_strings* tokens = nullptr;
    ffperm::detail::check(
        ff_cipher_encrypt_batch(cipher.get(), &texts, &m, 1, nullptr, &tokens, nullptr));
    ff_strings_free(tokens);
  };
}

std::vector<std::string> card_numbers() {
  std::vector<std::string> cards = random_strings(batch_size, std::string(15, '9'));
  for (std::string& card : cards) {
    int sum = 0;
    for (std::size_t i = 0; i < card.size(); ++i) {
      const int digit = card[i] - '0';
      sum += i % 2 == 0 ? 2 * digit % 10 + digit / 5 : digit;
    }
    card += static_cast<char>('0' + (10 - sum % 10) % 10);
  }
  return cards;
}

}  // namespace

void add_formats(const Suite& suite) {
  suite.add("format/digits", batch_size,
            [] { return batch("digits", random_strings(batch_size, std::string(16, '9'))); });
  suite.add("format/card", batch_size, [] { return batch("card", card_numbers()); });
  suite.add("format/regex", batch_size, [] {
    return batch("regex:[A-Z]{2}-[0-9]{4}-[a-z]{3}", random_strings(batch_size, "AA-9999-aaa"));
  });
}

}  // namespace bench
