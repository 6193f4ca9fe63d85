// Standard FF1 on 16 decimal digits, string to string, with AES-128 and an empty tweak.
#include "suite.hpp"

namespace bench {
namespace {

using ffperm::detail::check;

ffperm::FF1 decimal_ff1() { return ffperm::FF1(std::span(secret).first(16)); }

}  // namespace

void add_ff1(const Suite& suite) {
  suite.add("ff1/batch", batch_size, [] {
    return [ff1 = decimal_ff1(),
            column = column_of(random_strings(batch_size, std::string(16, '9')))] {
      const ff_strings texts = column.view();
      ff_strings* tokens = nullptr;
      check(ff_ff1_encrypt_text_batch(ff1.get(), &texts, nullptr, &tokens, nullptr));
      ff_strings_free(tokens);
    };
  });
  // Each result is the next input, as in the peers' loops.
  suite.add("ff1/single", 1, [] {
    return [ff1 = decimal_ff1(), text = std::string("4111111111111111")]() mutable {
      std::size_t size = 0;
      check(ff_ff1_encrypt_text(ff1.get(), text.data(), text.size(), nullptr, 0, text.data(),
                                text.size(), &size, nullptr));
    };
  });
}

}  // namespace bench
