#include "cipher/cached_batch.hpp"

namespace ff {
namespace {

constexpr size_t prefetch_distance = 8;  // in rows: enough to hide a load from memory

template <class Symbols>
void append_row(const Symbols& symbols, OwnedStrings& out) {
  out.data.insert(out.data.end(), symbols.begin(), symbols.end());
  out.end_row();
}

}  // namespace

// A byte of flags, then |m| or else its size and bytes, and then the tweak.
void Cipher::CachedBatch::append_context(size_t row, Buffer<char>& out) const {
  const Step m = job_.steps.of(row);
  const Bytes large = m.large_magnitude();
  const Bytes tweak = job_.tweaks ? (*job_.tweaks)[row] : Bytes();
  const u64 word = m.is_small() ? m.small_magnitude() : large.size();
  int flags = 0;
  for (const bool flag : {job_.direction == Direction::encrypt, job_.typed, job_.format != nullptr,
                          job_.tweaks.has_value(), m.is_negative(), m.is_small()}) {
    flags = 2 * flags + (flag ? 1 : 0);
  }
  const size_t start = out.size();
  out.resize(start + 1 + sizeof word + large.size() + tweak.size());
  out[start] = static_cast<char>(flags);
  std::memcpy(&out[start + 1], &word, sizeof word);
  auto* const rest = reinterpret_cast<u8*>(&out[start + 1]) + sizeof word;
  std::ranges::copy(tweak, std::ranges::copy(large, rest).out);
}

void Cipher::CachedBatch::make_keys(size_t first, size_t count) {
  const ResultCache& cache = cipher_.results_;
  const bool per_row = job_.steps.per_row || (job_.tweaks && job_.tweaks->per_row());
  contexts_.data.clear();
  contexts_.offsets.resize(1);
  for (size_t i = 0; i < (per_row ? count : 1); ++i) {
    append_context(first + i, contexts_.data);
    contexts_.end_row();
  }
  first_ = first;
  hashes_.resize(count);
  u64 context_hash = 0;
  for (size_t i = 0; i < count; ++i) {
    if (per_row || i == 0) context_hash = cache.hash(as_text(contexts_.view()[i]));
    hashes_[i] =
        job_.is_refused(first + i) ? 0 : cache.hash(as_text(job_.rows[first + i]), context_hash);
  }
}

bool Cipher::CachedBatch::sample_and_decide(size_t first, size_t count) {
  // The time of a call on a few values would show whether those very values came before. This is
  // no defence against a caller who pads a call with nulls or copies.
  constexpr size_t least_rows = 16;
  if (!cipher_.caches_results_ || job_.rows.count < least_rows) return false;
  return cipher_.repeats_.should_cache(count, [&](size_t start, size_t size) {
    make_keys(first + start, size);
    return std::span<const u64>(hashes_);
  });
}

// A key that finds its few slots taken by others is computed again.
u16 Cipher::CachedBatch::find_or_add_miss(size_t i) {
  constexpr size_t max_probes = 8;
  const Key key = key_of(i);
  const auto next = static_cast<u16>(misses_.size());
  for (size_t probe = 0; probe < max_probes; ++probe) {
    u16& slot = miss_slots_[(key.hash + probe) & (miss_slots_.size() - 1)];
    if (slot == none) {
      slot = next;
      break;
    }
    const Key other = key_of(misses_[slot]);
    if (other.hash == key.hash && other.text == key.text && other.context == key.context)
      return slot;
  }
  misses_.push_back(static_cast<u16>(i));
  return next;
}

OwnedStrings Cipher::CachedBatch::compute_misses() {
  OwnedStrings rows, tweaks, results;
  refused_.assign(misses_.size(), 0);
  if (misses_.empty()) return results;
  const bool has_row_tweaks = job_.tweaks && job_.tweaks->per_row();
  for (const u16 i : misses_) {
    append_row(job_.rows[first_ + i], rows);
    if (has_row_tweaks) append_row((*job_.tweaks)[first_ + i], tweaks);
  }
  Job job = job_;
  job.rows = rows.view();
  job.refused = refused_;
  if (has_row_tweaks) job.tweaks.emplace(tweaks.view());
  if (job.steps.per_row)
    job.steps.of = [&](size_t i) { return job_.steps.of(first_ + misses_[i]); };
  try {
    cipher_.repeats_.record_cost(job.rows, compute_(job, results));
  } catch (Error& error) {
    if (error.index != nowhere) error.index = first_ + misses_[error.index];
    throw;
  }
  return results;
}

void Cipher::CachedBatch::cache_misses(Strings results) const {
  size_t bytes = 0;
  for (size_t i = 0; i < misses_.size(); ++i) {
    if (refused_[i] == 0)
      bytes += ResultCache::Table::entry_bytes(key_of(misses_[i]), as_text(results[i]));
  }
  const auto table = cipher_.results_.table_with_room(bytes);
  for (size_t i = 0; table && i < misses_.size(); ++i) {
    if (i + prefetch_distance < misses_.size())
      table->prefetch_slots(hashes_[misses_[i + prefetch_distance]]);
    if (refused_[i] == 0) table->add(key_of(misses_[i]), as_text(results[i]));
  }
}

void Cipher::CachedBatch::append(size_t first, size_t count, OwnedStrings& out) {
  make_keys(first, count);
  sources_.assign(count, {});
  misses_.clear();
  miss_slots_.assign(std::bit_ceil(4 * count), none);
  std::shared_ptr<const ResultCache::Table> table = cipher_.results_.table();
  for (size_t i = 0; i < count; ++i) {
    if (table && i + 2 * prefetch_distance < count) {
      table->prefetch_slots(hashes_[i + 2 * prefetch_distance]);
      table->prefetch_entry(hashes_[i + prefetch_distance]);
    }
    if (job_.is_refused(first + i)) continue;
    if (const auto found = table ? table->find(key_of(i)) : std::nullopt) {
      sources_[i].result = *found;
    } else {
      sources_[i].miss = find_or_add_miss(i);
    }
  }

  const OwnedStrings results = compute_misses();
  size_t end = out.data.size();
  for (size_t i = 0; i < count; ++i) {
    Source& source = sources_[i];
    if (source.miss != none) {
      source.result = as_text(results.view()[source.miss]);
      job_.refused[first + i] = refused_[source.miss];
    }
    out.offsets.push_back(static_cast<i64>(end += source.result.size()));
  }
  const size_t start = out.data.size();
  out.data.resize(end);
  char* place = out.data.data() + start;
  for (const Source& source : sources_) place = std::ranges::copy(source.result, place).out;

  table.reset();  // or it might keep the cache from growing
  cache_misses(results.view());
}

}  // namespace ff
