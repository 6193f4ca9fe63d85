#include "json.hpp"

#include <exception>
#include <map>

#include "json_strings.hpp"

namespace ffperm::scan {
namespace {

constexpr std::string_view decimal_digits = "0123456789";
constexpr std::string_view hex_digits = "0123456789abcdefABCDEF";

struct JsonFault : std::exception {
  JsonFault(const char* why, int64_t where) : reason(why), path(where) {}

  const char* reason;
  int64_t path;
};

class JsonScanner {
 public:
  explicit JsonScanner(std::string_view text) : text_(text) {}

  JsonRecords scan() && {
    size_t whole_values = 0;
    try {
      while (at_ < text_.size()) {
        read_line();
        whole_values = out_.values.size();
      }
    } catch (const JsonFault& fault) {
      out_.values.resize(whole_values);
      out_.fault = fault.reason;
      out_.fault_at = at_;
      out_.fault_path = fault.path;
    }
    return std::move(out_);
  }

 private:
  struct Path {
    std::map<std::string, int64_t, std::less<>> members;
    int64_t item = 0;          // the path of its items, or 0 until there is one
    size_t last_object = 0;    // the number of the latest object that had this key
    int64_t first_member = 0;  // of the latest object at this path, or 0
    int64_t next_member = 0;   // the key that followed this one last time, or 0
  };

  void read_line() {
    const size_t start = at_;
    skip_spaces();
    const bool blank = at_line_end();
    if (!blank) {
      if (next() != '{') throw JsonFault{"expected an object, one on each line", 0};
      read_container(0, 1);
      skip_spaces();
      if (!at_line_end()) throw JsonFault{"expected the line to end after its object", 0};
    }
    take('\r');
    take('\n');
    if (blank) return;
    out_.record_starts.push_back(static_cast<int64_t>(start));
    out_.record_ends.push_back(static_cast<int64_t>(at_));
  }

  // NOLINTNEXTLINE(misc-no-recursion): max_json_depth bounds it
  JsonKind read_container(int64_t path, size_t depth) {
    if (depth > max_json_depth) throw JsonFault{"it is nested over 128 deep", 0};
    const bool is_object = text_[at_++] == '{';
    const JsonKind kind = is_object ? JsonKind::object : JsonKind::array;
    const char closing = is_object ? '}' : ']';
    const size_t number = ++containers_;
    skip_spaces();
    if (take(closing)) return kind;
    size_t previous = 0;
    for (bool first = true;; first = false) {
      const auto member_start = static_cast<int64_t>(at_);
      const int64_t previous_path = first ? 0 : out_.values[previous].path;
      const int64_t child = is_object ? read_key(path, previous_path, number) : item_of(path);
      const size_t index = out_.values.size();
      out_.values.push_back({child, 0, static_cast<int64_t>(out_.record_starts.size()),
                             static_cast<int64_t>(at_), 0, member_start,
                             first ? -1 : out_.values[previous].end, -1});
      if (!first) out_.values[previous].next_start = member_start;
      const bool nested = next() == '{' || next() == '[';
      const JsonKind child_kind = nested ? read_container(child, depth + 1) : read_scalar(child);
      out_.values[index].kind = static_cast<int64_t>(child_kind);
      out_.values[index].end = static_cast<int64_t>(at_);
      previous = index;
      skip_spaces();
      if (take(closing)) return kind;
      if (!take(',')) throw JsonFault{"expected a comma or a closing bracket", path};
      skip_spaces();
    }
  }

  // Reads a key and its colon, in the object of this number, and gives the member's path.
  int64_t read_key(int64_t parent, int64_t previous, size_t object) {
    if (next() != '"') throw JsonFault{"expected a key in double quotes, on this line", parent};
    const size_t start = at_;
    read_string(parent);
    key_.clear();
    append_unescaped(key_, text_.substr(start + 1, at_ - start - 2));
    // Records mostly have their keys in one order, which saves the search.
    const auto usual = [&]() -> int64_t& {
      return previous == 0 ? path_at(parent).first_member : path_at(previous).next_member;
    };
    int64_t path = usual();
    if (path == 0 || out_.keys.spans()[static_cast<size_t>(path)] != key_) {
      const auto known = path_at(parent).members.find(key_);
      path = known != path_at(parent).members.end() ? known->second : add_path(parent, false);
      usual() = path;
    }
    if (path_at(path).last_object == object) {
      at_ = start;
      throw JsonFault{"the key is repeated, so it has two values", path};
    }
    path_at(path).last_object = object;
    skip_spaces();
    if (!take(':')) throw JsonFault{"expected a colon", parent};
    skip_spaces();
    return path;
  }

  int64_t item_of(int64_t array) {
    return path_at(array).item != 0 ? path_at(array).item : add_path(array, true);
  }

  int64_t add_path(int64_t parent, bool is_item) {
    const auto path = static_cast<int64_t>(paths_.size());
    paths_.emplace_back();
    (is_item ? path_at(parent).item : path_at(parent).members[key_]) = path;
    out_.parents.push_back(parent);
    out_.is_item.push_back(is_item ? 1 : 0);
    if (!is_item) out_.keys.text += key_;
    out_.keys.end_row();
    return path;
  }

  JsonKind read_scalar(int64_t path) {
    if (next() == '"') {
      read_string(path);
      return JsonKind::string;
    }
    if (take("null")) return JsonKind::null;
    if (take("true") || take("false")) return JsonKind::boolean;
    if (take("NaN") || take("Infinity") || take("-Infinity")) return JsonKind::number;
    take('-');
    bool valid = take('0') || take_digits();
    if (valid && take('.')) valid = take_digits();
    if (valid && take_any("eE")) {
      take_any("+-");
      valid = take_digits();
    }
    if (!valid) throw JsonFault{"expected a value, on this line", path};
    return JsonKind::number;
  }

  void read_string(int64_t path) {
    ++at_;
    for (;;) {
      size_t at = at_;
      while (at < text_.size() && static_cast<unsigned char>(text_[at]) >= ' ' &&
             text_[at] != '"' && text_[at] != '\\') {
        ++at;
      }
      at_ = at;
      if (take('"')) return;
      if (!take('\\')) throw JsonFault{"a string is not closed, or has a control character", path};
      if (take_any("\"\\/bfnrt")) continue;
      bool valid = take('u');
      for (int digit = 0; digit < 4; ++digit) valid = valid && take_any(hex_digits);
      if (!valid) throw JsonFault{"a backslash starts no escape", path};
    }
  }

  Path& path_at(int64_t path) { return paths_[static_cast<size_t>(path)]; }

  // The end of the text reads as the end of a line, which no call of `take` is allowed to pass.
  [[nodiscard]] char next() const { return at_ < text_.size() ? text_[at_] : '\n'; }
  [[nodiscard]] bool at_line_end() const { return next() == '\n' || next() == '\r'; }

  bool advance_if(bool matches, size_t size) {
    if (!matches || at_ == text_.size()) return false;
    at_ += size;
    return true;
  }
  bool take(char expected) { return advance_if(next() == expected, 1); }
  bool take(std::string_view word) {
    return advance_if(next() == word[0] && text_.substr(at_).starts_with(word), word.size());
  }
  bool take_any(std::string_view set) {
    return advance_if(set.find(next()) != std::string_view::npos, 1);
  }
  bool take_digits() {
    const size_t start = at_;
    at_ = std::min(text_.find_first_not_of(decimal_digits, at_), text_.size());
    return at_ != start;
  }
  void skip_spaces() {
    while (next() == ' ' || next() == '\t') ++at_;
  }

  std::string_view text_;
  size_t at_ = 0;
  size_t containers_ = 0;
  std::string key_;  // the latest key, unescaped
  std::vector<Path> paths_{1};
  JsonRecords out_;
};

}  // namespace

JsonRecords scan_json(std::string_view text) { return JsonScanner(text).scan(); }

}  // namespace ffperm::scan
