// `text`: each character is replaced by one of its class, and separators stay where they are.
#include "ranking/format.hpp"
#include "ranking/text/letters.hpp"

namespace ff {
namespace {

class Text final : public Format {
 public:
  explicit Text(Scanner& spec) {
    take_options(
        spec, ":", "text takes keep_first=N, keep_last=N and ignore_case",
        {keep_.first_option(), keep_.last_option(), flag_option("ignore_case", ignore_case_)});
  }

  [[nodiscard]] std::string parameters() const override {
    std::string options = keep_.parameters();
    append_flag(options, "ignore_case", ignore_case_);
    return options;
  }

  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.wants_nfc = true;
    return traits;
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    text::read_letters(value, text::hidden_part(value, keep_), ignore_case_, layout, rank);
  }

  char* write(std::string_view model, const Layout& /*layout*/, Rank& rank,
              char* out) const override {
    return text::write_letters(model, text::hidden_part(model, keep_), ignore_case_, rank, out);
  }

 private:
  Keep keep_;
  bool ignore_case_ = false;
};

}  // namespace

std::unique_ptr<Format> make_text(Scanner& spec) { return std::make_unique<Text>(spec); }

}  // namespace ff
