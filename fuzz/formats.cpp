// The spec and regex parsers, and values under every format. The input is text: a spec, and then a
// value on each further line.
#include "cipher/spec.hpp"
#include "ffperm.hpp"
#include "helpers/result_cache.hpp"
#include "input.hpp"
#include "plain_regex.hpp"

namespace ff::fuzz {
namespace {

struct Ranked {
  Layout layout;
  Rank rank;

  bool operator==(const Ranked&) const = default;
};

// Runs work(), and returns why it refused `text`, if it did.
template <class Work>
std::optional<Cause> refusal_of(std::string_view text, const Work& work) {
  try {
    work();
    return std::nullopt;
  } catch (const Error& error) {
    REQUIRE(error.position == nowhere || error.position <= count_characters(text));
    REQUIRE(error.cause == Cause::utf8 || error.reason != nullptr);
    REQUIRE(error.cause != Cause::spec || error.position != nowhere);
    return error.cause;
  }
}

class Check {
 public:
  Check(const std::string& spec, NamedFormat format, u64 seed)
      : spec_(spec), name_(format.name), format_(std::move(format.format)), random_(seed) {
    if (name_ != "regex") return;
    Scanner scanner(spec, Cause::spec);
    scanner.expect("regex:", "");
    regex_.emplace(regex::parse(scanner));
  }

  void run(Texts values) {
    if (format_->piecewise() != nullptr) return check_pieces(*format_->piecewise(), values);
    const size_t given = values.size();
    for (int i = 0; regex_ && i < 2; ++i) {
      if (const auto sample = regex_->sample(random_)) values.push_back(*sample);
    }
    Texts accepted;
    std::optional<std::string> refused;
    for (size_t i = 0; i < values.size(); ++i) {
      const std::string& value = values[i];
      Ranked ranked;
      refusal_of(value, [&] { ranked = read(format_->tokens(), value); });
      const auto cause = refusal_of(value, [&] { ranked = read(*format_, value); });
      if (regex_ && (!cause || cause == Cause::format)) {
        REQUIRE(regex_->matches(value).value_or(!cause) == !cause && (i < given || !cause));
      }
      if (!cause && ranked.layout.last == 0 && format_->passes_lone_values()) continue;
      if (cause || ranked.layout.last == 0) {
        refused = value;
        continue;
      }
      check_ranking(value, ranked);
      // Larger keys are slow to make.
      if (ranked.layout.last.bit_length() <= 300) accepted.push_back(value);
    }
    check_cipher(accepted, refused);
  }

 private:
  [[nodiscard]] static Ranked read(const Format& side, std::string_view value) {
    const std::vector<char> exact(value.begin(), value.end());  // no terminator to read by mistake
    Ranked ranked;
    read_value(side, {exact.data(), exact.size()}, ranked.layout, ranked.rank);
    return ranked;
  }

  [[nodiscard]] static std::string write(const Format& side, std::string_view model,
                                         const Layout& layout, Rank rank) {
    std::array<char, max_value_bytes> out;
    return {out.data(), side.write(model, layout, rank, out.data())};
  }

  // The other formats give a value back as it was typed.
  [[nodiscard]] std::string canonical(const std::string& value) const {
    const bool pads = name_ == "number" && !format_->traits().any_scale;
    if (name_ != "ipv6" && name_ != "ip" && !pads) return value;
    const Ranked ranked = read(*format_, value);
    return write(*format_, value, ranked.layout, ranked.rank);
  }

  void check_ranking(const std::string& value, const Ranked& ranked) {
    REQUIRE(ranked.rank <= ranked.layout.last &&
            write(*format_, value, ranked.layout, ranked.rank) == canonical(value));
    const Big last = ranked.layout.last.as<Big>();
    const Big middle = random_.big_below(last + 1);
    std::string previous;
    for (const Big& rank : {Big(0), middle, std::min(middle + 1, last), last}) {
      const std::string other = write(format_->tokens(), value, ranked.layout, Rank(rank));
      REQUIRE(read(format_->tokens(), other) == Ranked{ranked.layout, Rank(rank)});
      if (regex_) REQUIRE(regex_->matches(other).value_or(true) && previous <= other);
      previous = other;
    }
  }

  // Any ranks must give a text that is cut into the same pieces, with those ranks.
  void check_pieces(const PiecewiseFormat& format, const Texts& values) {
    Texts accepted;
    std::optional<std::string> refused;
    for (const std::string& value : values) {
      const std::vector<char> exact(value.begin(), value.end());
      const std::string_view model(exact.data(), exact.size());
      std::vector<PiecewiseFormat::Piece> pieces;
      if (refusal_of(value, [&] { pieces = format.cut(model); })) {
        refused = value;
        continue;
      }
      std::vector<char> other = exact;
      for (auto& piece : pieces) {
        piece.rank = Rank(random_.big_below(piece.layout.last.as<Big>() + 1));
        format.write_piece(model, piece, piece.rank, other.data());
      }
      REQUIRE(format.cut({other.data(), other.size()}) == pieces);
      if (pieces.size() <= 4) accepted.push_back(value);
    }
    check_cipher(accepted, refused);
  }

  void check_cipher(Texts values, const std::optional<std::string>& refused) {
    const ByteString secret = random_.bytes(FF_SECRET_BYTES);
    ffperm::Cipher cipher(secret, spec_);
    const auto a = static_cast<i64>(random_.word()) / 2;
    const auto b = static_cast<i64>(random_.word()) / 2;
    Texts tokens;
    for (const std::string& value : values) {
      const std::string token = cipher.encrypt(value, a);
      REQUIRE(format_->piecewise() != nullptr ||
              read(format_->tokens(), token).layout == read(*format_, value).layout);
      REQUIRE(cipher.decrypt(token, a) == canonical(value));
      REQUIRE(name_ == "code" || cipher.encrypt(token, b) == cipher.encrypt(value, a + b));
      if (format_->max_shift() != 0) REQUIRE(cipher.encrypt(value) != value);
      tokens.push_back(token);
    }

    // Enough rows to go side by side, which single values never do.
    for (size_t i = 0; !values.empty() && values.size() < 4; ++i) {
      values.push_back(values[i]);
      tokens.push_back(tokens[i]);
    }
    ff_strings* results = nullptr;
    ff_error error{};
    const auto batch = [&] {
      const TextColumn column(values);
      const ff_strings texts = column.view();
      return ff_cipher_encrypt_batch(cipher.get(), &texts, &a, 1, nullptr, &results, &error);
    };
    REQUIRE(batch() == FF_OK && take_rows(results) == tokens);
    if (!values.empty()) {
      // A new cipher caches a column that starts with a run, and the second call finds the results.
      for (Texts* column : {&values, &tokens}) {
        *column = repeated(*column, 32);
        column->insert(column->begin(), 16, std::string(column->front()));
      }
      cipher = ffperm::Cipher(secret, spec_);
      REQUIRE(batch() == FF_OK && take_rows(results) == tokens);
      REQUIRE(cached_bytes(cipher.get()) > 0);
      REQUIRE(batch() == FF_OK && take_rows(results) == tokens);
    }
    if (!refused) return;
    const size_t row = random_.below(values.size() + 1);
    values.insert(values.begin() + static_cast<i64>(row), *refused);
    REQUIRE(batch() != FF_OK && error.index == row);
  }

  std::string spec_;
  std::string_view name_;
  std::unique_ptr<const Format> format_;
  std::optional<PlainRegex> regex_;
  Random random_;
};

void run(std::string_view text) {
  const u64 seed = std::hash<std::string_view>()(text);
  const auto take_line = [&] {
    const std::string line(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    return line;
  };
  const std::string spec = take_line();
  Texts values;
  while (!text.empty() && values.size() < 5) values.push_back(take_line());

  const std::vector<char> exact(spec.begin(), spec.end());
  NamedFormat format;
  if (refusal_of(spec, [&] { format = parse_spec({exact.data(), exact.size()}); })) return;
  Check(spec, std::move(format), seed).run(std::move(values));
}

}  // namespace
}  // namespace ff::fuzz

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  ff::fuzz::on_one_backend(size,
                           [&] { ff::fuzz::run({reinterpret_cast<const char*>(data), size}); });
  return 0;
}
