// ffperm._scan: this folder's functions for Python. Each works without the GIL.
#include <pybind11/numpy.h>

#include <deque>

#include "../native/view.hpp"
#include "csv.hpp"
#include "escapes.hpp"
#include "json.hpp"
#include "json_strings.hpp"

namespace ffperm::python {
namespace {

// A (text, starts, ends) triple, checked.
class SpansView {
 public:
  explicit SpansView(py::handle triple)
      : text_(triple.cast<py::tuple>()[0]),
        starts_(triple.cast<py::tuple>()[1]),
        ends_(triple.cast<py::tuple>()[2]) {
    bool valid = starts_.size() == ends_.size();
    for (size_t i = 0; valid && i < starts_.size(); ++i) {
      valid = 0 <= starts_.data()[i] && starts_.data()[i] <= ends_.data()[i] &&
              static_cast<size_t>(ends_.data()[i]) <= text_.size();
    }
    if (!valid) throw py::value_error("a span lies outside its text");
  }

  [[nodiscard]] scan::Spans get() const {
    return {{text_.data(), text_.size()},
            {starts_.data(), starts_.size()},
            {ends_.data(), ends_.size()}};
  }

  // The spans, which must be as many as `rows`.
  [[nodiscard]] scan::Spans sized(size_t rows) const {
    if (starts_.size() != rows) throw py::value_error("the counts of spans differ");
    return get();
  }

 private:
  View<const char> text_;
  View<const int64_t> starts_;
  View<const int64_t> ends_;
};

std::string_view text_of(const View<const char>& view) { return {view.data(), view.size()}; }

std::string_view delimiter_of(const py::bytes& delimiter) {
  const auto bytes = static_cast<std::string_view>(delimiter);
  if (bytes.empty()) throw py::value_error("the delimiter is empty");
  return bytes;
}

template <class Work>
auto without_gil(const Work& work) {
  const py::gil_scoped_release unlocked;
  return work();
}

// An array of T that takes over a string's or a vector's memory.
template <class T, class Container>
py::array array_of(Container container) {
  auto owned = std::make_unique<Container>(std::move(container));
  const py::capsule owner(owned.get(), [](void* freed) { delete static_cast<Container*>(freed); });
  const Container& kept = *owned.release();
  const size_t count = kept.size() * sizeof(typename Container::value_type) / sizeof(T);
  return py::array_t<T>(static_cast<py::ssize_t>(count), reinterpret_cast<const T*>(kept.data()),
                        owner);
}

py::array offsets_of(scan::Offsets& offsets) { return array_of<int64_t>(std::move(offsets)); }

py::tuple pair_of(scan::Packed packed) {
  return py::make_tuple(array_of<uint8_t>(std::move(packed.text)), offsets_of(packed.offsets));
}

py::tuple strip_spans(py::handle triple) {
  const SpansView view(triple);
  const scan::Spans spans = view.get();
  scan::Offsets starts(spans.size());
  scan::Offsets ends(spans.size());
  without_gil([&] {
    for (size_t i = 0; i < spans.size(); ++i) {
      const std::string_view value = scan::stripped(spans[i]);
      starts[i] = value.data() - spans.text.data();
      ends[i] = starts[i] + static_cast<int64_t>(value.size());
    }
  });
  return py::make_tuple(offsets_of(starts), offsets_of(ends));
}

py::tuple join_spans(py::handle first, const py::args& others) {
  std::deque<SpansView> views;
  std::vector<scan::Spans> parts{views.emplace_back(first).get()};
  for (const py::handle part : others) {
    parts.push_back(views.emplace_back(part).sized(parts[0].size()));
  }
  return pair_of(without_gil([&] { return scan::join(parts); }));
}

py::array spans_among(py::handle pieces_triple, py::handle wanted_triple, bool ignore_case) {
  const SpansView pieces(pieces_triple);
  const SpansView wanted(wanted_triple);
  return array_of<bool>(
      without_gil([&] { return scan::among(pieces.get(), wanted.get(), ignore_case); }));
}

std::unique_ptr<scan::PhraseIndex> index_phrases(py::handle bytes) {
  const View<const char> text(bytes);
  return without_gil([&] { return std::make_unique<scan::PhraseIndex>(text_of(text)); });
}

py::array find_phrases(const scan::PhraseIndex& index, py::handle triple) {
  const SpansView pieces(triple);
  return array_of<bool>(without_gil([&] { return index.contains(pieces.get()); }));
}

// `edits` is a list of (places, texts) pairs. All the places are spans of `bytes`.
py::bytes splice_text(py::handle bytes, const py::list& edits) {
  const View<const char> text(bytes);
  std::deque<SpansView> views;
  std::vector<scan::Edits> lists;
  for (const py::handle pair : edits) {
    const scan::Spans places = views.emplace_back(pair.cast<py::tuple>()[0]).get();
    if (places.text.size() != text.size()) throw py::value_error("an edit is of another text");
    lists.push_back({places, views.emplace_back(pair.cast<py::tuple>()[1]).sized(places.size())});
  }
  return without_gil([&] { return scan::splice(text_of(text), lists); });
}

// The fields of CsvRows, in order.
py::tuple csv_rows(py::handle bytes, const py::bytes& delimiter, uint8_t quoting) {
  const View<const char> text(bytes);
  const scan::CsvDialect dialect{delimiter_of(delimiter), static_cast<scan::Quoting>(quoting)};
  scan::CsvRows rows = without_gil([&] { return scan::scan_csv(text_of(text), dialect); });
  return py::make_tuple(offsets_of(rows.row_starts), offsets_of(rows.first_cells),
                        offsets_of(rows.cell_starts), offsets_of(rows.cell_ends),
                        pair_of(std::move(rows.contents)), offsets_of(rows.tabular_cells),
                        static_cast<int>(rows.fault), rows.fault_at);
}

template <auto Spell>
py::tuple csv_spelling(py::handle old_triple, py::handle new_triple, const py::bytes& delimiter) {
  const SpansView old_cells(old_triple);
  const SpansView view(new_triple);
  const scan::Spans contents = view.sized(old_cells.get().size());
  const std::string_view bytes = delimiter_of(delimiter);
  return pair_of(without_gil([&] { return Spell(old_cells.get(), contents, bytes); }));
}

// Calls `run` with `choose`, a Python function that takes a key as bytes or None. Returns the
// fields of JsonRecords, in order.
template <class Scan>
py::tuple json_records(std::string_view text, py::handle choose, const Scan& run) {
  if (text.size() > scan::max_json_bytes) throw py::value_error("the text is over 2 GiB");
  const scan::ChooseVisit with_gil = [&](int32_t parent, std::optional<std::string_view> key,
                                         size_t offset, int64_t number) {
    const py::gil_scoped_acquire locked;
    const py::object name = key ? py::object(py::bytes(*key)) : py::object(py::none());
    return choose(parent, name, offset, number).cast<unsigned>();
  };
  scan::JsonRecords found = without_gil([&] { return run(with_gil); });
  return py::make_tuple(array_of<int32_t>(std::move(found.values)),
                        array_of<int64_t>(std::move(found.records)), found.cut,
                        found.items_before_cut, found.fault, found.fault_at, found.fault_path);
}

py::tuple json_file(py::handle bytes, int64_t items_before, bool is_last, unsigned visit,
                    py::handle choose) {
  const View<const char> text(bytes);
  return json_records(text_of(text), choose, [&](const scan::ChooseVisit& with_gil) {
    return scan::scan_json(text_of(text), items_before, is_last, visit, with_gil);
  });
}

py::tuple json_cells(py::handle triple, unsigned visit, py::handle choose) {
  const SpansView cells(triple);
  return json_records(cells.get().text, choose, [&](const scan::ChooseVisit& with_gil) {
    return scan::scan_json_cells(cells.get(), visit, with_gil);
  });
}

py::tuple json_cuts(py::handle triple) {
  const SpansView members(triple);
  auto cuts = without_gil([&] { return scan::json_member_cuts(members.get()); });
  return py::make_tuple(offsets_of(cuts.first), offsets_of(cuts.second));
}

py::tuple json_texts(py::handle triple) {
  const SpansView values(triple);
  return pair_of(without_gil([&] { return scan::json_contents(values.get()); }));
}

py::tuple json_spelling(py::handle old_triple, py::handle new_triple, py::handle bare_mask) {
  const SpansView old_view(old_triple);
  const SpansView new_view(new_triple);
  const ByteView bare(bare_mask);
  const scan::Spans old_values = old_view.sized(bare.size());
  const scan::Spans contents = new_view.sized(bare.size());
  return pair_of(without_gil(
      [&] { return scan::spell_json(old_values, contents, {bare.data(), bare.size()}); }));
}

}  // namespace
}  // namespace ffperm::python

PYBIND11_MODULE(_scan, module) {
  using namespace ffperm;
  using namespace ffperm::python;
  py::class_<scan::PhraseIndex>(module, "PhraseIndex")
      .def(py::init(&index_phrases))
      .def("contains", find_phrases);
  module.def("strip", strip_spans);
  module.def("join", join_spans);
  module.def("among", spans_among);
  module.def("splice", splice_text);
  module.def("scan_csv", csv_rows);
  module.def("spell_csv", csv_spelling<scan::spell_csv>);
  module.def("spell_escaped", csv_spelling<scan::spell_escaped>);
  module.def("scan_json", json_file);
  module.def("scan_json_cells", json_cells);
  module.def("json_member_cuts", json_cuts);
  module.def("json_contents", json_texts);
  module.def("spell_json", json_spelling);
}
