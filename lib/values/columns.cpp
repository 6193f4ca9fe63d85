// A column through a Conversion. Every stage only marks the rows that it refuses. For a call that
// must fail, the first such row then goes through alone, which finds the reason.
#include "values/cells.hpp"
#include "values/conversion.hpp"

namespace ff {
namespace {

// Appends rows of sizes that are not known beforehand.
class RowWriter {
 public:
  RowWriter(size_t count, size_t likely_bytes) {
    rows_.offsets.resize(count + 1);
    rows_.data.resize(likely_bytes + 1);
  }

  // Where the next row goes, with room for so many bytes.
  char* room(size_t size) {
    if (rows_.data.size() - used_ < size) rows_.data.resize(2 * (used_ + size));
    return rows_.data.data() + used_;
  }
  void add_written(size_t size) { rows_.offsets[++count_] = static_cast<i64>(used_ += size); }
  void add(std::string_view text) { add_written(text.copy(room(text.size()), text.size())); }

  // Requires that every row was added.
  OwnedStrings finish() {
    rows_.data.resize(used_);
    return std::move(rows_);
  }

 private:
  OwnedStrings rows_;
  size_t used_ = 0;
  size_t count_ = 0;
};

// Runs work(), and marks the row if that refuses it.
template <class Work>
void or_refuse(Outcome& outcome, const Work& work) {
  try {
    work();
  } catch (const Error& error) {
    if (!is_about_the_value(error) || error.cause == Cause::tweak_length) throw;
    outcome = Outcome::refused;
  }
}

void fill_place(std::string_view bytes, char* place, size_t width) {
  std::fill(std::ranges::copy(bytes, place).out, place + width, 0);
}

bool has_text(Outcome outcome) { return outcome <= Outcome::missing; }

// The text(row) of each row that is to be converted. The other rows are empty.
template <class Text>
OwnedStrings texts_of(std::span<Outcome> outcomes, const Text& text) {
  constexpr size_t usual_size = 36;  // that of a UUID. Pages that stay unused cost nothing
  RowWriter texts(outcomes.size(), usual_size * outcomes.size());
  TextRoom room;
  for (size_t row = 0; row < outcomes.size(); ++row) {
    std::string_view found;
    if (outcomes[row] == Outcome::converted) {
      for_row(row, [&] { or_refuse(outcomes[row], [&] { found = text(row, room); }); });
    }
    texts.add(found);
  }
  return texts.finish();
}

std::vector<Outcome> find_nulls(const Column& column) {
  std::vector<Outcome> outcomes(column.count());
  if (column.nulls == nullptr && column.type.id != TypeId::floating) return outcomes;
  for (size_t row = 0; row < outcomes.size(); ++row) {
    if (column.is_null(row) || is_nan(column[row])) outcomes[row] = Outcome::null;
  }
  return outcomes;
}

// One pass over a column of texts.
class ColumnPass {
 public:
  // The rows are scaled integers if `scaled_ints` is given.
  ColumnPass(const Pass& pass, Strings rows, std::span<Outcome> outcomes,
             const ScaledIntFormat* scaled_ints = nullptr)
      : pass_(pass),
        cipher_(*pass.cipher),
        rows_(rows),
        outcomes_(outcomes),
        scaled_ints_(scaled_ints) {}

  OwnedStrings run(const RowSteps& steps) {
    if (scaled_ints_ == nullptr && (cipher_.reads_cells() || cipher_.has_placeholders())) {
      read_cells();
    } else {
      std::ranges::replace(outcomes_, Outcome::missing, Outcome::converted);
    }
    const std::optional<Tweaks> tweaks = read_tweaks();
    const OwnedStrings trimmed = padded_.empty() ? OwnedStrings() : trim_cells();
    std::vector<u8> skipped(rows_.count);
    std::ranges::transform(outcomes_, skipped.begin(),
                           [](Outcome outcome) { return outcome != Outcome::converted; });
    const bool forward = pass_.direction == Direction::encrypt;
    const auto step = [&](size_t row) { return forward ? steps.of(row) : -steps.of(row); };
    OwnedStrings tokens =
        cipher_.cipher().iterate({.direction = pass_.direction,
                                  .rows = padded_.empty() ? rows_ : trimmed.view(),
                                  .steps = {step, steps.per_row},
                                  .tweaks = tweaks,
                                  .refused = skipped,
                                  .typed = pass_.typed,
                                  .format = scaled_ints_});
    std::ranges::transform(outcomes_, skipped, outcomes_.begin(), [](Outcome outcome, u8 flag) {
      return outcome == Outcome::converted && flag != 0 ? Outcome::refused : outcome;
    });
    if (padded_.empty() && !has_unchanged_text_) return tokens;
    return write_cells(tokens.view());
  }

 private:
  struct Padded {
    size_t row;
    Cell cell;
  };

  void read_cells() {
    for (size_t row = 0; row < rows_.count; ++row) {
      if (!has_text(outcomes_[row])) continue;
      const Cell cell = cipher_.read(as_text(rows_[row]), pass_.typed);
      outcomes_[row] = cell.is_missing ? Outcome::missing : Outcome::converted;
      if (cell.is_missing) {
        has_unchanged_text_ = has_unchanged_text_ || rows_.length(row) > 0;
      } else if (cell.is_padded()) {
        padded_.push_back({row, cell});
      }
    }
  }

  std::optional<Tweaks> read_tweaks() {
    if (pass_.tweaks == nullptr) return std::nullopt;
    const auto tweak = [this](size_t row, TextRoom& room) { return pass_.tweak(row, room); };
    if (pass_.tweaks->count() != 1) {
      tweaks_ = texts_of(outcomes_, tweak);
      return Tweaks(tweaks_.view());
    }
    Outcome of_all = Outcome::converted;
    tweaks_ = texts_of({&of_all, 1}, tweak);
    std::ranges::replace(outcomes_, Outcome::converted, of_all);
    return Tweaks(as_bytes(as_text(tweaks_.data)));
  }

  [[nodiscard]] OwnedStrings trim_cells() const {
    RowWriter values(rows_.count, rows_.symbols().size());
    auto next = padded_.begin();
    for (size_t row = 0; row < rows_.count; ++row) {
      const bool is_padded = next != padded_.end() && next->row == row;
      values.add(is_padded ? (next++)->cell.value : as_text(rows_[row]));
    }
    return values.finish();
  }

  OwnedStrings write_cells(Strings tokens) {
    RowWriter cells(rows_.count, std::max(rows_.symbols().size(), tokens.symbols().size()));
    auto next = padded_.begin();
    for (size_t row = 0; row < rows_.count; ++row) {
      const Cell* cell = next != padded_.end() && next->row == row ? &(next++)->cell : nullptr;
      const std::string_view token = as_text(tokens[row]);
      if (cell == nullptr || outcomes_[row] != Outcome::converted) {
        cells.add(outcomes_[row] == Outcome::missing ? as_text(rows_[row]) : token);
        continue;
      }
      char* const start = cells.room(cell->before.size() + token.size() + cell->after.size());
      const char* end = start;
      or_refuse(outcomes_[row], [&] { end = cipher_.write(*cell, token, start); });
      cells.add_written(static_cast<size_t>(end - start));
    }
    return cells.finish();
  }

  const Pass& pass_;
  const CellCipher& cipher_;
  Strings rows_;
  std::span<Outcome> outcomes_;
  const ScaledIntFormat* scaled_ints_;
  std::vector<Padded> padded_;
  bool has_unchanged_text_ = false;  // whether some missing value has text to be copied
  OwnedStrings tweaks_;
};

}  // namespace

ConvertedColumn Conversion::convert(const Column& values, const RowSteps& steps,
                                    bool lenient) const {
  ConvertedColumn out;
  out.outcomes = find_nulls(values);
  if (!convert_scaled_ints(values, steps, out)) convert_texts(values, steps, out);

  const auto refused = std::ranges::find(out.outcomes, Outcome::refused);
  if (!lenient && refused != out.outcomes.end()) {
    const auto row = static_cast<size_t>(refused - out.outcomes.begin());
    Scratch scratch;
    for_row(row, [&] { convert(values.bytes(row), steps.of(row), row, scratch); });
    throw Error(Cause::format).in_row(row);
  }
  out.nulls.resize(values.count());
  std::ranges::transform(out.outcomes, out.nulls.begin(),
                         [](Outcome outcome) { return !has_text(outcome); });
  std::ranges::replace(out.outcomes, Outcome::null, Outcome::missing);
  return out;
}

bool Conversion::convert_scaled_ints(const Column& values, const RowSteps& steps,
                                     ConvertedColumn& out) const {
  const ScaledIntFormat& format = ends_.reader.scaled_ints();
  const bool is_rekey = passes_[0].cipher != nullptr && passes_[1].cipher != nullptr;
  if (is_rekey || ends_.reader.cipher().placeholders().reserves_any() ||
      !format.serves(type_, result_)) {
    return false;
  }
  const size_t rows = values.count(), width = result_.width;
  Buffer<i64> scaled_ints(rows), offsets(rows + 1);
  for (size_t row = 0; row <= rows; ++row) offsets[row] = static_cast<i64>(sizeof(i64) * row);
  for (size_t row = 0; row < rows; ++row) {
    const auto count = has_text(out.outcomes[row]) ? format.to_scaled_int(values[row]) : 0;
    if (!count) return false;
    scaled_ints[row] = *count;
  }
  const Strings given{reinterpret_cast<const char*>(scaled_ints.data()), offsets.data(), rows};
  const OwnedStrings tokens =
      ColumnPass(passes_[passes_[0].cipher != nullptr ? 0 : 1], given, out.outcomes, &format)
          .run(steps);
  out.rows.data.resize(rows * width);
  for (size_t row = 0; row < rows; ++row) {
    char* const place = out.rows.data.data() + row * width;
    if (has_text(out.outcomes[row])) {
      format.store(load<i64>(as_text(tokens.view()[row])), values[row], result_, place);
    } else {
      fill_place(store_null(values, row, out.outcomes[row]), place, width);
    }
  }
  return true;
}

void Conversion::convert_texts(const Column& values, const RowSteps& steps,
                               ConvertedColumn& out) const {
  OwnedStrings spelled;
  if (!type_.is_text()) {
    spelled = texts_of(out.outcomes,
                       [&](size_t row, TextRoom& room) { return text_of(values[row], room); });
  }
  const Strings old_texts = type_.is_text() ? values.rows : spelled.view();
  Strings texts = old_texts;
  for (const Pass& pass : passes_) {
    if (pass.cipher == nullptr) continue;
    out.rows = ColumnPass(pass, texts, out.outcomes).run(steps);
    texts = out.rows.view();
  }
  if (!result_.is_text()) store_all(texts, values, old_texts, out);
}

std::string_view Conversion::store_null(const Column& values, size_t row, Outcome& outcome) const {
  if (result_ != type_ || values.is_null(row) || !is_nan(values[row])) return {};
  outcome = Outcome::missing;
  return values.bytes(row);
}

// `texts` may lie in out.rows, which it replaces.
void Conversion::store_all(Strings texts, const Column& values, Strings old_texts,
                           ConvertedColumn& out) const {
  const size_t width = result_.width;
  RowWriter strings(width == 0 ? texts.count : 0, width == 0 ? texts.symbols().size() : 0);
  Buffer<char> words(width * texts.count);
  for (size_t row = 0; row < texts.count; ++row) {
    Outcome& outcome = out.outcomes[row];
    const std::string_view text = as_text(texts[row]);
    char* const place = words.data() + row * width;
    std::string_view stored;
    if (outcome == Outcome::missing && trim_white_space(text).empty()) {
      outcome = Outcome::null;  // only text has an empty value
    } else if (has_text(outcome)) {
      or_refuse(outcome, [&] {
        stored =
            store(text, outcome == Outcome::missing, values[row], as_text(old_texts[row]), place);
      });
    } else {
      stored = store_null(values, row, outcome);
    }
    if (width == 0) {
      strings.add(stored);
    } else if (stored.data() != place) {
      fill_place(stored, place, width);
    }
  }
  out.rows = strings.finish();
  if (width != 0) out.rows.data = std::move(words);
}

OwnedStrings tweak_texts(const Column& column) {
  std::vector<Outcome> outcomes = find_nulls(column);
  return texts_of(outcomes,
                  [&](size_t row, TextRoom& room) { return text_of_tweak(column[row], room); });
}

}  // namespace ff
