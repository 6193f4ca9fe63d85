#include "cipher/permuter.hpp"

#include "ranking/digest.hpp"

namespace ff {
namespace {

// Rough costs, in the unit of RepeatDetector.
constexpr size_t key_lookup_cost = 4;
constexpr size_t key_derivation_cost = 12;  // mostly two hashes
constexpr size_t shared_shuffle_cost = 16;  // Sometimes-Recurse, under a key that many rows share
constexpr size_t own_shuffle_cost = 64;     // the same under a row's own key

// What one rank costs with no look-up table.
template <class T>
size_t cost_of_rank(const T& last, bool shares_a_key) {
  if (last < least_ff1_domain - 1) return shares_a_key ? shared_shuffle_cost : own_shuffle_cost;
  const size_t words = (bit_length_vartime(last) + 63) / 64;
  return (words <= 2 ? words : 4 * words) + (shares_a_key ? 0 : key_derivation_cost);
}

}  // namespace

Cipher::Permuter::Permuter(const Cipher& cipher, const RowSteps& steps,
                           const std::optional<Tweaks>& tweaks, size_t count)
    : cipher_(cipher),
      steps_(steps),
      // Lanes that are nearly all empty are slower than rows that come alone.
      kernels_(count >= 4 ? cipher.backend_.batch.rows : nullptr),
      has_row_tweaks_(tweaks && tweaks->per_row()),
      head_(tweaks && !has_row_tweaks_ ? cipher.tweak_head((*tweaks)[0]) : cipher.head_) {}

std::string Cipher::Permuter::head_of(std::string_view row_tweak) const {
  return has_row_tweaks_ ? cipher_.tweak_head(as_bytes(row_tweak)) : head_;
}

void Cipher::Permuter::hash_row_tweaks(const Groups& groups) {
  tweak_digests_.resize(groups.all().size());
  if (kernels_ == nullptr) {
    for (size_t i = 0; const Groups::Group& group : groups.all()) {
      std::ranges::copy(as_bytes(head_of(group.tweak)).last(digest_bytes),
                        tweak_digests_[i++].begin());
    }
    return;
  }
  OwnedStrings tweaks;
  for (const Groups::Group& group : groups.all()) {
    tweaks.data.insert(tweaks.data.end(), group.tweak.begin(), group.tweak.end());
    tweaks.end_row();
  }
  RowHasher(*kernels_, digest_bytes, {}, {}).hash(tweaks.view(), tweak_digests_);
}

void Cipher::Permuter::shift_groups(const Shift& shift, const Groups& groups) {
  // Each time of day is a group, so one person's rows in a run are often groups with one tweak.
  std::optional<std::string_view> tweak;
  i64 days = 0;
  for (const Groups::Group& group : groups.all()) {
    if (tweak != group.tweak) {
      days = shift.days(as_bytes(head_of(group.tweak)));
      cost_ += key_derivation_cost;
    }
    tweak = group.tweak;
    for (const u16 row : groups.rows(group)) {
      Shift::iterate(days, group.layout, steps_.of(first_ + row), ranks_[row]);
    }
  }
}

template <class T>
void Cipher::Permuter::permute_group(const Keyring<T>& keyring, const Groups::Group& group,
                                     Bytes tweak_digest, std::span<const u16> rows) {
  const T last = group.layout.last.as<T>();
  const std::string_view visible = cipher_.format_->visible_in(group.layout, visible_);
  const bool has_lanes = kernels_ != nullptr && bit_length_vartime(last) <= max_lockstep_bits;
  const auto step_of = [&](size_t i) { return steps_.of(first_ + rows[i]); };

  // A shared key, even one from the cache, costs about as much to use as four rows in lanes.
  if (!has_lanes || rows.size() >= 4) {
    std::string tweak = cipher_.identity_;
    tweak.append(tweak_digest.begin(), tweak_digest.end()).append(visible);
    // The cap bounds what is wasted on a sorted column, whose keys do not come back.
    const size_t rows_soon = rows.size() * std::min<size_t>(chunks_left_, 8);
    const auto [key, has_tables] =
        keyring.key_for(last, tweak, {rows.size(), rows_soon, has_lanes});
    if (key || !has_lanes) {
      cost_ +=
          key_lookup_cost + (has_tables ? 0 : rows.size() * cost_of_rank(last, key != nullptr));
      std::vector<T> values;
      values.reserve(rows.size());
      for (const u16 row : rows) values.push_back(ranks_[row].as<T>());
      if (!key) {
        const auto family = keyring.family(last);
        for (size_t i = 0; i < rows.size(); ++i) {
          values[i] = family->iterate(as_bytes(tweak), values[i], step_of(i));
        }
      } else if (steps_.per_row) {
        key->iterate(std::span<T>(values), step_of);
      } else {
        key->iterate(values, step_of(0));
      }
      for (size_t i = 0; i < rows.size(); ++i) ranks_[rows[i]].set(std::move(values[i]));
      return;
    }
  }

  cost_ += rows.size() * cost_of_rank(last, false);
  auto& lanes = std::get<Lanes<T>>(lanes_);
  if (!lanes.rows) lanes.rows.emplace(*kernels_, cipher_.secret_);
  for (size_t i = 0; i < rows.size(); ++i) {
    if (lanes.homes.size() == OneOffs<T>::capacity) lanes.finish();
    Rank& rank = ranks_[rows[i]];
    lanes.rows->add(last, {as_bytes(cipher_.identity_), tweak_digest, as_bytes(visible)},
                    rank.as<T>(), step_of(i));
    lanes.homes.push_back(&rank);
  }
}

void Cipher::Permuter::permute(const Groups& groups, size_t first, std::span<Rank> ranks,
                               size_t chunks_left) {
  first_ = first;
  ranks_ = ranks;
  chunks_left_ = chunks_left;
  if (cipher_.shift_) return shift_groups(*cipher_.shift_, groups);
  if (has_row_tweaks_) hash_row_tweaks(groups);
  for (size_t i = 0; const Groups::Group& group : groups.all()) {
    const Bytes digest = has_row_tweaks_ ? Bytes(tweak_digests_[i++]).first(digest_bytes)
                                         : as_bytes(head_).last(digest_bytes);
    if (group.layout.last == 0) continue;  // a lone value stays as it is
    cipher_.with_keyring(group.layout, [&](const auto& keyring) {
      permute_group(keyring, group, digest, groups.rows(group));
    });
  }
  std::apply([](auto&... each) { (each.finish(), ...); }, lanes_);
}

}  // namespace ff
