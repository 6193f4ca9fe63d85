#include "json.hpp"

#include <algorithm>
#include <deque>
#include <map>

#include "json_cursor.hpp"
#include "json_strings.hpp"

namespace ffperm::scan {
namespace {

constexpr std::string_view white_space = " \t\n\r";
constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
// Beyond this many paths, one that is not visited is not remembered: keys may be data.
constexpr size_t max_remembered_paths = 1 << 14;

class JsonScanner : JsonCursor {
 public:
  JsonScanner(std::string_view text, unsigned record_visit, const ChooseVisit& choose)
      : JsonCursor(text), choose_(choose) {
    record_path_.visit = record_visit;
  }

  JsonRecords scan_file(int64_t items, bool is_last) && {
    out_.items_before_cut = items;
    for (;;) {
      const size_t start = skip_to_record();
      if (at_end()) break;
      if (!try_record(start, items, [&] { items = read_from_file(items); })) break;
      // More text could go on with a number, or bring the end of the line.
      if (at_end() && !is_last && text_.back() != '\n') break;
      out_.cut = at_;
      out_.items_before_cut = items;
    }
    return std::move(out_);
  }

  JsonRecords scan_cells(const Spans& cells) && {
    for (size_t i = 0; i < cells.size(); ++i) {
      text_ = cells.text.substr(0, static_cast<size_t>(cells.ends[i]));
      at_ = static_cast<size_t>(cells.starts[i]);
      try_record(at_, static_cast<int64_t>(i), [&] {
        skip_spaces();
        read_value(record_path_, here(), 0);
        skip_spaces();
        if (!at_end()) throw JsonFault("expected nothing after the value");
        out_.records.back().end = here();
      });
    }
    return std::move(out_);
  }

 private:
  struct Path {
    unsigned visit = 0;
    int32_t number = 0;
    std::string key;
    std::map<std::string_view, Path*> members;
    Path* item = nullptr;
    size_t last_object = 0;        // the number of the latest object that had this key
    Path* first_member = nullptr;  // of the latest object at this path
    Path* next_member = nullptr;   // the key that followed this one last time
  };

  [[nodiscard]] int32_t here() const { return static_cast<int32_t>(at_); }

  // Returns the start of its line, if only spaces are before it. Joined files have several marks.
  size_t skip_to_record() {
    size_t start = at_;
    for (;;) {
      if (take_any("\n\r") || take(byte_order_mark)) {
        start = at_;
      } else if (!take_any(" \t")) {
        return start;
      }
    }
  }

  template <class Read>
  bool try_record(size_t start, int64_t number, const Read& read) {
    const size_t earlier_values = out_.values.size();
    out_.records.push_back({static_cast<int64_t>(start), static_cast<int64_t>(start), number, 0});
    nearest_path_ = 0;
    try {
      read();
      return true;
    } catch (const JsonFault& fault) {
      out_.values.resize(earlier_values);
      out_.records.back().is_faulty = 1;
      if (out_.fault == nullptr) {
        out_.fault = fault.reason;
        out_.fault_at = at_;
        out_.fault_path = nearest_path_;
      }
      return false;
    }
  }

  // Reads a record or the end of an array. Takes and returns the items so far of the open array.
  int64_t read_from_file(int64_t items) {
    JsonRecord& record = out_.records.back();
    if (items == 0 && !take('[')) {
      read_value(record_path_, here(), 0);
      while (take_any(" \t")) {
      }
      take('\r');
      take('\n');
      record.end = here();
      return 0;
    }
    skip_spaces();
    if (take(']')) {
      out_.records.pop_back();
      return 0;
    }
    if (items != 0 && !take(',')) throw JsonFault("expected a comma or a closing bracket");
    skip_spaces();
    record = {here(), here(), items + 1, 0};
    read_value(record_path_, here(), 0);
    record.end = here();
    return items + 1;
  }

  // NOLINTNEXTLINE(misc-no-recursion): max_json_depth bounds it
  void read_value(Path& path, int32_t member_start, size_t depth) {
    const int32_t outer_path = nearest_path_;
    if (path.visit != 0) nearest_path_ = path.number;
    const bool is_collected = (path.visit & json_visit::collect) != 0;
    const size_t index = out_.values.size();
    if (is_collected) {
      const auto record = static_cast<int32_t>(out_.records.size() - 1);
      out_.values.push_back({path.number, 0, record, member_start, here(), 0});
    }
    const bool is_container = next() == '{' || next() == '[';
    const JsonKind kind = is_container ? read_container(path, depth + 1) : read_scalar();
    if (is_collected) {
      out_.values[index].kind = static_cast<int32_t>(kind);
      out_.values[index].end = here();
    }
    nearest_path_ = outer_path;
  }

  // NOLINTNEXTLINE(misc-no-recursion): max_json_depth bounds it
  JsonKind read_container(Path& path, size_t depth) {
    if (depth > max_json_depth) throw JsonFault("it is nested over 128 deep");
    const bool is_object = text_[at_++] == '{';
    const char closing = is_object ? '}' : ']';
    const size_t number = ++containers_;
    skip_spaces();
    if (take(closing)) return JsonKind::empty;
    Path** usual = &path.first_member;
    for (;;) {
      const int32_t start = here();
      if (!is_object) {
        const bool enters = (path.visit & json_visit::arrays) != 0;
        read_value(enters ? item_of(path) : unvisited_, start, depth);
      } else if (next() != '"') {
        throw JsonFault("expected a key in double quotes");
      } else if ((path.visit & json_visit::maps) != 0) {
        Path& entry = item_of(path);
        read_value(member_of(entry, "key"), -1, depth);
        read_colon();
        read_value(member_of(entry, "value"), -1, depth);
      } else {
        Path& member = read_key(path, *usual, number);
        if (&member != &unvisited_) usual = &member.next_member;  // which all parents share
        read_colon();
        read_value(member, start, depth);
      }
      skip_spaces();
      if (take(closing)) return is_object ? JsonKind::object : JsonKind::array;
      if (!take(',')) throw JsonFault("expected a comma or a closing bracket");
      skip_spaces();
    }
  }

  // Records mostly have their keys in one order, so `usual` saves the search.
  Path& read_key(Path& parent, Path*& usual, size_t object) {
    const size_t start = at_;
    read_string();
    if ((parent.visit & json_visit::objects) == 0) return unvisited_;
    std::string_view key = text_.substr(start + 1, at_ - start - 2);
    if (key.find('\\') != std::string_view::npos) {
      unescaped_key_.clear();
      append_unescaped(unescaped_key_, key);
      key = unescaped_key_;
    }
    Path& member = usual != nullptr && usual->key == key ? *usual : member_of(parent, key);
    if (&member == &unvisited_) return member;
    usual = &member;
    if (member.last_object == object && (member.visit & json_visit::collect) != 0) {
      at_ = start;
      nearest_path_ = member.number;
      throw JsonFault("the key is repeated, so it has two values");
    }
    member.last_object = object;
    return member;
  }

  void read_colon() {
    skip_spaces();
    if (!take(':')) throw JsonFault("expected a colon");
    skip_spaces();
  }

  Path& member_of(Path& parent, std::string_view key) {
    const auto known = parent.members.find(key);
    if (known != parent.members.end()) return *known->second;
    Path& member = add_path(parent, key);
    if (&member != &unvisited_) parent.members[member.key] = &member;
    return member;
  }

  Path& item_of(Path& parent) {
    if (parent.item == nullptr) parent.item = &add_path(parent, std::nullopt);
    return *parent.item;
  }

  Path& add_path(const Path& parent, std::optional<std::string_view> key) {
    if (parent.visit == 0) return unvisited_;
    const unsigned visit = choose_(parent.number, key, at_, out_.records.back().number);
    if (visit == 0 && paths_.size() >= max_remembered_paths) return unvisited_;
    Path& path = paths_.emplace_back();
    path.visit = visit;
    path.number = visit == 0 ? 0 : ++visited_paths_;
    path.key = key.value_or("");
    return path;
  }

  const ChooseVisit& choose_;
  Path record_path_;
  Path unvisited_;
  std::deque<Path> paths_;
  int32_t visited_paths_ = 0;
  int32_t nearest_path_ = 0;
  size_t containers_ = 0;
  std::string unescaped_key_;
  JsonRecords out_;
};

}  // namespace

JsonRecords scan_json(std::string_view text, int64_t items_before, bool is_last,
                      unsigned record_visit, const ChooseVisit& choose) {
  return JsonScanner(text, record_visit, choose).scan_file(items_before, is_last);
}

JsonRecords scan_json_cells(const Spans& cells, unsigned record_visit, const ChooseVisit& choose) {
  return JsonScanner(cells.text, record_visit, choose).scan_cells(cells);
}

// A run of neighbours goes with the comma after it, or if there is none, with the one before.
std::pair<Offsets, Offsets> json_member_cuts(const Spans& members) {
  const std::string_view text = members.text;
  const auto skip_forward = [&](size_t at) {
    return std::min(text.find_first_not_of(white_space, at), text.size());
  };
  // With only white space before `at`, npos wraps round to 0.
  const auto skip_back = [&](size_t at) {
    return text.substr(0, at).find_last_not_of(white_space) + 1;
  };
  Offsets starts;
  Offsets ends;
  for (size_t i = 0; i < members.size(); ++i) {
    auto start = static_cast<size_t>(members.starts[i]);
    auto end = static_cast<size_t>(members.ends[i]);
    if (!ends.empty() && ends.back() == members.starts[i]) {
      start = static_cast<size_t>(starts.back());
      starts.pop_back();
      ends.pop_back();
    }
    if (const size_t after = skip_forward(end); text.substr(after).starts_with(',')) {
      end = skip_forward(after + 1);
    } else if (const size_t before = skip_back(start); text.substr(0, before).ends_with(',')) {
      start = skip_back(before - 1);
    }
    starts.push_back(static_cast<int64_t>(start));
    ends.push_back(static_cast<int64_t>(end));
  }
  return {std::move(starts), std::move(ends)};
}

}  // namespace ffperm::scan
