// A column through a Cipher: read each row, permute the rows of each layout together, write each.
#include "cipher/cached_batch.hpp"
#include "cipher/permuter.hpp"
#include "cipher/piece_batch.hpp"
#include "support/parallel.hpp"

namespace ff {
namespace {

constexpr size_t max_chunk_rows = 8192;

OwnedStrings concatenate(std::span<const OwnedStrings> parts, size_t rows) {
  size_t bytes = 0;
  for (const OwnedStrings& part : parts) bytes += part.data.size();
  OwnedStrings whole;
  whole.data.resize(bytes);
  whole.offsets.reserve(rows + 1);
  for (const OwnedStrings& part : parts) {
    const i64 start = whole.offsets.back();
    std::ranges::copy(part.data, whole.data.begin() + start);
    for (const i64 end : std::span(part.offsets).subspan(1)) whole.offsets.push_back(start + end);
  }
  return whole;
}

}  // namespace

// One thread's share of a batch, taken in chunks that stay in the processor's cache.
class Cipher::Batch {
 public:
  Batch(const Cipher& cipher, const Job& job)
      : cipher_(cipher),
        job_(job),
        row_tweaks_(job.tweaks && job.tweaks->per_row() ? &*job.tweaks : nullptr),
        permuter_(cipher, job.steps, job.tweaks, job.rows.count) {}

  // Appends the results of these rows, and returns what Permuter::take_cost does. `rows_left`
  // counts them and those that later calls will bring.
  size_t append(size_t first, size_t count, size_t rows_left, OwnedStrings& out) {
    // In a larger chunk more rows share a key, unless each has a tweak of its own.
    const size_t chunk_size = row_tweaks_ != nullptr ? 1024 : max_chunk_rows;
    for_pieces(count, chunk_size, 1, [&](size_t start, size_t size) {
      read(first + start, size);
      groups_.finish();
      permuter_.permute(groups_, first + start, ranks_, (rows_left - start + size - 1) / size);
      write(first + start, out);
    });
    return permuter_.take_cost();
  }

 private:
  // Placeholders and refused rows join no group.
  void read(size_t first, size_t size) {
    ranks_.resize(size);
    groups_.reset(size);
    const Format& format =
        job_.format != nullptr ? *job_.format : cipher_.reader(job_.direction, job_.typed);
    const Placeholders& placeholders = cipher_.placeholders_;
    const bool compares = !job_.typed && !placeholders.empty();
    Layout layout;
    for (size_t i = 0; i < size; ++i) {
      const size_t row = first + i;
      const std::string_view text = as_text(job_.rows[row]);
      if (job_.is_refused(row) || (compares && placeholders.contains(text))) continue;
      try {
        cipher_.read(format, text, layout, ranks_[i]);
      } catch (const Error& error) {
        if (job_.tolerate(error, row)) continue;
        throw error.in_row(row);
      }
      const Bytes tweak = row_tweaks_ != nullptr ? (*row_tweaks_)[row] : Bytes();
      groups_.add(i, layout, {reinterpret_cast<const char*>(tweak.data()), tweak.size()});
    }
  }

  char* write_row(const Format& format, size_t row, const Groups::Group& group, Rank& rank,
                  char* out) const {
    const Placeholders& placeholders = cipher_.placeholders_;
    const std::string_view text = as_text(job_.rows[row]);
    while (!placeholders.empty() && placeholders.is_reserved(text, group.layout, rank)) {
      cipher_.permute(group.layout, permuter_.head_of(group.tweak), job_.steps.of(row), rank);
    }
    try {
      return format.write(text, group.layout, rank, out);
    } catch (const Error& error) {
      if (!job_.tolerate(error, row)) throw error.in_row(row);
      return out;
    }
  }

  void write(size_t first, OwnedStrings& out) {
    const Format& format =
        job_.format != nullptr ? *job_.format : cipher_.writer(job_.direction, job_.typed);
    size_t used = out.data.size();
    out.offsets.resize(out.offsets.size() + ranks_.size());
    const std::span<i64> ends = std::span(out.offsets).last(ranks_.size());
    for (size_t i = 0; i < ranks_.size(); ++i) {
      if (out.data.size() - used < max_value_bytes) out.data.resize(used + 2 * max_value_bytes);
      char* end = out.data.data() + used;
      if (const Groups::Group* group = groups_.of(i)) {
        end = write_row(format, first + i, *group, ranks_[i], end);
      } else if (!job_.is_refused(first + i)) {
        end = std::ranges::copy(job_.rows[first + i], end).out;
      }
      used = static_cast<size_t>(end - out.data.data());
      ends[i] = static_cast<i64>(used);
    }
    out.data.resize(used);
  }

  const Cipher& cipher_;
  const Job& job_;
  const Tweaks* row_tweaks_;
  Permuter permuter_;
  std::vector<Rank> ranks_;
  Groups groups_;
};

template <class Rows>
OwnedStrings Cipher::iterate_share(const Job& job, size_t first, size_t count) const {
  OwnedStrings out;
  out.offsets.reserve(count + 1);
  // Most formats keep the size. An overlong row is refused, so it needs no room.
  out.data.reserve(
      std::min(job.rows.slice(first, count).symbols().size(), count * max_value_bytes) +
      2 * max_value_bytes);
  Rows batch(*this, job);
  CachedBatch cached(*this, job, [this](const Job& misses, OwnedStrings& results) {
    return Rows(*this, misses).append(0, misses.rows.count, misses.rows.count, results);
  });
  for_pieces(count, max_chunk_rows, 1, [&](size_t start, size_t size) {
    if (cached.sample_and_decide(first + start, size))
      return cached.append(first + start, size, out);
    const size_t cost = batch.append(first + start, size, count - start, out);
    repeats_.record_cost(job.rows.slice(first + start, size), cost);
  });
  if (out.data.size() < max_value_bytes) out.data.shrink_to_fit();
  return out;
}

OwnedStrings Cipher::iterate(const Job& job) const {
  const bool in_pieces = format_->piecewise() != nullptr;
  const size_t least_share = in_pieces ? 16 : 256;  // rows that justify a batch's set-up
  constexpr size_t shares_per_thread = 8;  // so that a thread with slow rows holds up no other
  const size_t count = job.rows.count;
  const auto run = [&](size_t first, size_t size) {
    return in_pieces ? iterate_share<PieceBatch>(job, first, size)
                     : iterate_share<Batch>(job, first, size);
  };
  if (threads_ == 1 || count < least_share * shares_per_thread) return run(0, count);
  const size_t share = std::max(least_share, count / (shares_per_thread * threads_));
  std::vector<OwnedStrings> parts((count + share - 1) / share);
  for_pieces(count, share, threads_,
             [&](size_t first, size_t size) { parts[first / share] = run(first, size); });
  return concatenate(parts, count);
}

}  // namespace ff
