#include "cipher/piece_batch.hpp"

#include "support/parallel.hpp"

namespace ff {
namespace {

constexpr size_t pieces_at_once = 1024;
constexpr size_t usual_piece_bytes = 100;

}  // namespace

Cipher::PieceBatch::PieceBatch(const Cipher& cipher, const Job& job)
    : cipher_(cipher),
      format_(*cipher.format_->piecewise()),
      job_(job),
      piece_steps_{[this](size_t piece) { return job_.steps.of(rows_[piece]); }, job.steps.per_row},
      permuter_(cipher, piece_steps_, job.tweaks,
                job.rows.count + job.rows.symbols().size() / usual_piece_bytes) {}

std::string_view Cipher::PieceBatch::tweak_of(size_t row) const {
  const Bytes tweak = job_.tweaks && job_.tweaks->per_row() ? (*job_.tweaks)[row] : Bytes();
  return {reinterpret_cast<const char*>(tweak.data()), tweak.size()};
}

// Copies the row to the output, unless it throws.
void Cipher::PieceBatch::add(size_t row, OwnedStrings& out) {
  const std::string_view text = as_text(job_.rows[row]);
  if (!cipher_.placeholders_.contains(text)) {
    std::vector<Piece> pieces = format_.cut(text);
    if (pieces.empty()) cipher_.check_size(Layout());
    for (const Piece& piece : pieces) cipher_.check_size(piece.layout);
    waiting_.push_back({row, out.data.size(), std::move(pieces)});
    for (Piece& piece : waiting_.back().pieces) {
      rows_.push_back(row);
      layouts_.push_back(&piece.layout);
      ranks_.push_back(std::move(piece.rank));
    }
  }
  out.data.insert(out.data.end(), text.begin(), text.end());
}

void Cipher::PieceBatch::permute() {
  Groups groups;
  for_pieces(ranks_.size(), pieces_at_once, 1, [&](size_t first, size_t size) {
    groups.reset(size);
    for (size_t i = 0; i < size; ++i)
      groups.add(i, *layouts_[first + i], tweak_of(rows_[first + i]));
    groups.finish();
    permuter_.permute(groups, first, std::span(ranks_).subspan(first, size), 1);
  });
}

void Cipher::PieceBatch::write(const Waiting& waiting, std::span<Rank> ranks, OwnedStrings& out) {
  const std::string_view model = as_text(job_.rows[waiting.row]);
  char* const token = out.data.data() + waiting.start;
  while (true) {
    for (size_t i = 0; i < ranks.size(); ++i) {
      format_.write_piece(model, waiting.pieces[i], ranks[i], token);
    }
    if (!cipher_.placeholders_.contains({token, model.size()})) return;
    const std::string head = permuter_.head_of(tweak_of(waiting.row));
    for (size_t i = 0; i < ranks.size(); ++i) {
      cipher_.permute(waiting.pieces[i].layout, head, job_.steps.of(waiting.row), ranks[i]);
    }
  }
}

void Cipher::PieceBatch::flush(OwnedStrings& out) {
  permute();
  std::span<Rank> ranks = ranks_;
  for (const Waiting& waiting : waiting_) {
    write(waiting, ranks.first(waiting.pieces.size()), out);
    ranks = ranks.subspan(waiting.pieces.size());
  }
  waiting_.clear();
  rows_.clear();
  layouts_.clear();
  ranks_.clear();
}

size_t Cipher::PieceBatch::append(size_t first, size_t count, size_t /*rows_left*/,
                                  OwnedStrings& out) {
  for (size_t row = first; row < first + count; ++row) {
    try {
      if (!job_.is_refused(row)) add(row, out);
    } catch (const Error& error) {
      if (!job_.tolerate(error, row)) throw error.in_row(row);
    }
    out.end_row();
    if (std::max(ranks_.size(), waiting_.size()) >= pieces_at_once) flush(out);
  }
  flush(out);
  return permuter_.take_cost();
}

size_t Cipher::PieceBatch::run_one(const Cipher& cipher, Direction direction, std::string_view text,
                                   const Step& m, std::optional<Bytes> tweak, std::span<char> out) {
  const std::array<i64, 2> offsets = {0, static_cast<i64>(text.size())};
  Job job{direction, {text.data(), offsets.data(), 1}, {[&m](size_t) { return m; }}, {}, {}};
  if (tweak) job.tweaks.emplace(*tweak);
  PieceBatch batch(cipher, job);
  OwnedStrings token;
  batch.add(0, token);
  if (out.size() < text.size()) throw Error(Cause::capacity);
  batch.flush(token);
  std::ranges::copy(token.data, out.begin());
  return text.size();
}

}  // namespace ff
