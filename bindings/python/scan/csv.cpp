#include "csv.hpp"

#include <algorithm>
#include <array>

#include "escapes.hpp"

namespace ffperm::scan {
namespace {

constexpr size_t nowhere = std::string_view::npos;

size_t skip_padding(std::string_view text, size_t at, std::string_view delimiter) {
  while (at < text.size()) {
    const std::string_view rest = text.substr(at);
    const size_t size = rest[0] == ' ' || rest[0] == '\t' ? 1
                        : rest.starts_with("\xc2\xa0")    ? 2
                                                          : 0;
    if (size == 0 || rest.starts_with(delimiter)) break;
    at += size;
  }
  return at;
}

// Where the cell that starts at `at` has its opening quote, if it is quoted.
size_t opening_quote(std::string_view text, size_t at, std::string_view delimiter) {
  if (at < text.size() && text[at] > '"' && text[at] != '\xc2') return nowhere;  // the usual case
  at = skip_padding(text, at, delimiter);
  return at < text.size() && text[at] == '"' ? at : nowhere;
}

bool has_line_break(std::string_view text) {
  return text.find('\n') != nowhere || text.find('\r') != nowhere;
}

class CsvScanner {
 public:
  CsvScanner(std::string_view text, CsvDialect dialect) : text_(text), dialect_(dialect) {
    for (const char c : {'\n', '\r', dialect.delimiter[0]}) {
      may_end_cell_[static_cast<unsigned char>(c)] = true;
    }
    may_end_cell_['\\'] = dialect.quoting == Quoting::backslash;
    rows_.contents.text.reserve(text.size());
  }

  CsvRows scan() && {
    while (at_ < text_.size() && read_row()) {
      rows_.row_starts.push_back(static_cast<int64_t>(at_));
      rows_.first_cells.push_back(static_cast<int64_t>(rows_.cell_starts.size()));
    }
    // A faulty row's earlier cells are left out.
    const int64_t cells = rows_.first_cells.back();
    rows_.cell_starts.resize(static_cast<size_t>(cells));
    rows_.cell_ends.resize(static_cast<size_t>(cells));
    rows_.contents.offsets.resize(static_cast<size_t>(cells) + 1);
    rows_.contents.text.resize(static_cast<size_t>(rows_.contents.offsets.back()));
    std::erase_if(rows_.tabular_cells, [cells](int64_t cell) { return cell >= cells; });
    return std::move(rows_);
  }

 private:
  bool read_row() {
    do {
      const size_t start = at_;
      const size_t quote = dialect_.quoting == Quoting::quotes
                               ? opening_quote(text_, at_, dialect_.delimiter)
                               : nowhere;
      rows_.fault = quote == nowhere ? read_plain_cell() : read_quoted_cell(quote);
      if (rows_.fault != CsvFault::none) {
        rows_.fault_at = start;
        return false;
      }
      rows_.cell_starts.push_back(static_cast<int64_t>(start));
      rows_.cell_ends.push_back(static_cast<int64_t>(at_));
      rows_.contents.end_row();
    } while (take(dialect_.delimiter));
    take("\r");
    take("\n");
    return true;
  }

  CsvFault read_plain_cell() {
    const size_t start = at_;
    bool has_escapes = false;
    for (;; ++at_) {
      size_t at = at_;
      while (at < text_.size() && !may_end_cell_[static_cast<unsigned char>(text_[at])]) ++at;
      at_ = at;
      if (at_cell_end()) break;
      if (text_[at_] != '\\') continue;  // another character starts with the delimiter's byte
      const std::string_view escaped = text_.substr(++at_);
      if (escaped.empty() || escaped == "\n" || escaped == "\r") return CsvFault::unfinished;
      has_escapes = true;
    }
    const std::string_view cell = text_.substr(start, at_ - start);
    if (has_escapes) {
      decode_escapes(rows_.contents.text, cell);
    } else {
      rows_.contents.text.append(cell);
    }
    return CsvFault::none;
  }

  CsvFault read_quoted_cell(size_t opening) {
    at_ = opening + 1;
    for (;;) {
      const size_t quote = text_.find('"', at_);
      if (quote == nowhere) return CsvFault::unfinished;
      rows_.contents.text.append(text_, at_, quote - at_);
      at_ = quote + 1;
      if (!take("\"")) break;
      rows_.contents.text += '"';
    }
    const std::string_view inside = text_.substr(opening, at_ - opening);
    if (has_line_break(inside) && inside.find(dialect_.delimiter) != nowhere) {
      rows_.tabular_cells.push_back(static_cast<int64_t>(rows_.cell_starts.size()));
    }
    at_ = skip_padding(text_, at_, dialect_.delimiter);
    return at_cell_end() ? CsvFault::none : CsvFault::text_after_quote;
  }

  [[nodiscard]] bool comes(std::string_view expected) const {
    return at_ < text_.size() && text_[at_] == expected[0] &&
           (expected.size() == 1 || text_.substr(at_).starts_with(expected));
  }

  [[nodiscard]] bool at_cell_end() const {
    return at_ == text_.size() || comes(dialect_.delimiter) || comes("\n") || comes("\r");
  }

  bool take(std::string_view expected) {
    if (!comes(expected)) return false;
    at_ += expected.size();
    return true;
  }

  std::string_view text_;
  CsvDialect dialect_;
  std::array<bool, 256> may_end_cell_{};
  size_t at_ = 0;
  CsvRows rows_;
};

void append_quoted(std::string& out, std::string_view content) {
  out += '"';
  for (size_t quote = content.find('"'); quote != nowhere; quote = content.find('"')) {
    out.append(content, 0, quote + 1) += '"';
    content.remove_prefix(quote + 1);
  }
  out.append(content) += '"';
}

// A quote within a cell that is not quoted is tolerated, but is never made where there was none.
bool needs_quotes(std::string_view content, std::string_view old, std::string_view delimiter) {
  const auto is_special = [&](char c) {
    return c == '"' || c == '\n' || c == '\r' || c == delimiter[0];
  };
  if (std::ranges::none_of(content, is_special)) return false;
  return has_line_break(content) || content.find(delimiter) != nowhere ||
         opening_quote(content, 0, delimiter) != nowhere ||
         (content.find('"') != nowhere && old.find('"') == nowhere);
}

}  // namespace

CsvRows scan_csv(std::string_view text, CsvDialect dialect) {
  return CsvScanner(text, dialect).scan();
}

Packed spell_csv(const Spans& old_cells, const Spans& contents, std::string_view delimiter) {
  Packed out;
  out.offsets.reserve(contents.size() + 1);
  out.text.reserve(contents.text.size());
  for (size_t i = 0; i < contents.size(); ++i) {
    const std::string_view old = old_cells[i];
    if (const size_t quote = opening_quote(old, 0, delimiter); quote != nowhere) {
      out.text.append(old, 0, quote);
      append_quoted(out.text, contents[i]);
      out.text.append(old, old.rfind('"') + 1);
    } else if (needs_quotes(contents[i], old, delimiter)) {
      append_quoted(out.text, contents[i]);
    } else {
      out.text.append(contents[i]);
    }
    out.end_row();
  }
  return out;
}

}  // namespace ffperm::scan
