// `email`: an address is ranked as text without regard to case, and its domain stays in clear, or
// with `hide_domain` only the domain's last label.
#include "ranking/format.hpp"
#include "ranking/spaces.hpp"
#include "ranking/text/classes.hpp"
#include "ranking/text/letters.hpp"
#include "support/utf8.hpp"

namespace ff {
namespace {

enum class AddressPart : u8 { local, domain };  // before and after the at sign

// Whether a character that is not ASCII may stand in that part. No token changes the answer.
// What is in no class at all is left for read_letters to refuse, with its own reason.
bool fits_address(char32_t code, AddressPart part) {
  const text::Role role = text::look_up(code, false).kind->role;
  return role != text::Role::space && (role != text::Role::symbol || part == AddressPart::local);
}

// Takes the characters up to the next dot or at sign, or the first that the part cannot hold.
template <AddressPart part>
std::string_view take_atom(Scanner& address) {
  static constexpr auto plain = [] {
    const std::string_view marks = part == AddressPart::local ? "!#$%&'*+-/=?^_`{|}~" : "-";
    std::array<bool, 256> table{};
    for (char32_t code = 0; code < 128; ++code)
      table[code] = is_digit(code) || is_ascii_letter(code);
    for (const char mark : marks) table[static_cast<u8>(mark)] = true;
    return table;
  }();
  const size_t start = address.offset();
  while (true) {
    while (plain[address.peek()]) address.skip(1);
    if (address.peek() < 0x80) break;
    Utf8Reader reader(address.rest());
    if (!fits_address(reader.next(), part)) break;
    address.skip(address.rest().size() - reader.rest().size());
  }
  return address.since(start);
}

class Email : public Format {
 public:
  explicit Email(Scanner& spec) {
    take_options(spec, ":", "email takes only hide_domain",
                 {flag_option("hide_domain", hide_domain_)});
  }

  [[nodiscard]] std::string parameters() const override {
    std::string options;
    append_flag(options, "hide_domain", hide_domain_);
    return options;
  }

  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.wants_nfc = true;
    return traits;
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    Scanner address(value, Cause::format);
    do {
      if (take_atom<AddressPart::local>(address).empty()) address.refuse(not_an_address);
    } while (address.take("."));
    address.expect("@", not_an_address);
    take_label(address);
    address.expect(".", not_a_domain);
    do {
      take_label(address);
    } while (address.take("."));
    address.expect_end(not_a_domain);
    text::read_letters(value, hidden_part(value), true, layout, rank);
  }

  char* write(std::string_view model, const Layout& /*layout*/, Rank& rank,
              char* out) const override {
    return text::write_letters(model, hidden_part(model), true, rank, out);
  }

 private:
  static constexpr const char* not_an_address =
      "expected one plain address, as in name@example.com; for this value, use the format text";
  static constexpr const char* not_a_domain =
      "expected a domain and no more, as in name@example.com; for this value, use the format text";

  void take_label(Scanner& address) const {
    const size_t start = address.offset();
    const std::string_view label = take_atom<AddressPart::domain>(address);
    if (label.empty() || label.front() == '-') address.refuse_at(start, not_a_domain);
    if (label.back() == '-') address.refuse_at(address.offset() - 1, not_a_domain);
    // Other letters around these hyphens would make a label that no one accepts.
    if (hide_domain_ && address.peek() == '.' && label.size() > 3 && label.substr(2, 2) == "--") {
      address.refuse_at(start, "hide_domain takes a label such as xn--... only in Unicode");
    }
  }

  [[nodiscard]] text::Hidden hidden_part(std::string_view address) const {
    return {0, hide_domain_ ? address.rfind('.') : address.find('@')};
  }

  bool hide_domain_ = false;
};

}  // namespace

std::unique_ptr<Format> make_email(Scanner& spec) {
  return std::make_unique<AmongSpaces<Email>>(spec);
}

}  // namespace ff
