#include "key/one_offs.hpp"

#include "cycles/ccl.hpp"
#include "key/derivation.hpp"
#include "prp/prp.hpp"

namespace ff {
namespace {

// x mod (last + 1), where last + 1 may be the word's whole range.
template <class T>
T residue(const T& x, const T& last) {
  return last < x ? x % (last + 1) : x;
}

// (offset + m) mod (last + 1). For one use, dividing is quicker than setting up a Modulus.
template <class T>
T advanced(const T& offset, const T& last, const Step& m) {
  if (!m.is_small()) return Modulus<T>(last).add(offset, m.modulo(Modulus<T>(last)));
  T shift = residue(T{m.small_magnitude()}, last);
  if (m.is_negative() && shift != 0) shift = last - (shift - 1);
  const T room = last - offset;
  return room < shift ? shift - room - 1 : offset + shift;
}

// (lower + W * upper) mod (room + 1), as in Rnd2.
u64 draw_from(const std::array<u64, 2>& outputs, u64 /*last*/, u64 room) {
  return low(join(outputs[1], outputs[0]) % (u128{room} + 1));
}
u128 draw_from(const std::array<u128, 2>& outputs, u128 last, u128 room) {
  if (room == last) return outputs[0];
  return narrow<u128>(multiply_add_modulo(outputs[1], Big(last) + 1, outputs[0], Big(room) + 1));
}
Big draw_from(const std::array<Big, 2>& outputs, const Big& last, const Big& room) {
  if (room == last) return outputs[0];
  return multiply_add_modulo(outputs[1], last + 1, outputs[0], room + 1);
}

}  // namespace

template <class T>
OneOffs<T>::OneOffs(const RowKernels& kernels, const Secret& secret)
    : kernels_(kernels),
      hasher_(kernels, sizeof(Digest), secret, derivation_label),
      small_rows_(kernels) {
  domains_.reserve(capacity);  // rows point into it
}

template <class T>
const LockstepDomain<T>* OneOffs<T>::domain_of(const T& last) {
  if (last < least_ff1_domain - 1) return nullptr;
  u16& index = recent_domains_[hash_vartime(last) % recent_domains_.size()];
  if (index >= domains_.size() || domains_[index].last != last) {
    index = static_cast<u16>(domains_.size());
    domains_.emplace_back(last);
  }
  return &domains_[index];
}

// The message is that of Derivation::keys: N, an empty shape and the tweak, each after its length.
template <class T>
void OneOffs<T>::add(const T& last, std::initializer_list<Bytes> tweak, T x, const Step& m) {
  const LockstepDomain<T>* const domain = domain_of(last);
  const std::conditional_t<std::same_as<T, u64>, u128, Big> n = decltype(n)(last) + 1;
  const size_t n_size = byte_length_vartime(n);
  size_t tweak_size = 0;
  for (const Bytes part : tweak) tweak_size += part.size();

  const size_t start = messages_.data.size();
  messages_.data.resize(start + 3 * field_length_bytes + n_size + tweak_size);
  u8* out = reinterpret_cast<u8*>(&messages_.data[start]);
  const auto put = [&out](const auto& number, size_t size) {
    to_bytes(number, std::span(out, size));
    out += size;
  };
  put(u64{n_size}, field_length_bytes);
  put(n, n_size);
  put(u64{tweak_size}, 2 * field_length_bytes);
  for (const Bytes part : tweak) out = std::ranges::copy(part, out).out;
  messages_.end_row();

  u32 small_size = 0;
  if constexpr (std::same_as<T, u64>) small_size = domain == nullptr ? static_cast<u32>(n) : 0;
  rows_.push_back({std::move(x), m, domain, small_size});
}

template <class T>
void OneOffs<T>::run() {
  keys_.resize(rows_.size());
  hasher_.hash(messages_.view(), keys_);
  small_rows_.clear();
  if constexpr (std::same_as<T, u64>) {
    for (size_t i = 0; i < rows_.size(); ++i) {
      Row& row = rows_[i];
      if (row.domain == nullptr) small_rows_.add(keys_[i].data(), row.small_size, row.value);
    }
  }
  apply_ff1(Direction::encrypt);
  small_rows_.encrypt();
  advance_positions();
  small_rows_.decrypt();
  apply_ff1(Direction::decrypt);
}

template <class T>
void OneOffs<T>::apply_ff1(Direction direction) {
  walkers_.clear();
  for (size_t i = 0; i < rows_.size(); ++i) {
    Row& row = rows_[i];
    if (row.domain != nullptr) walkers_.push_back({row.domain, keys_[i].data(), &row.value});
  }
  walk_in_lockstep<T>(kernels_, direction, walkers_);
}

// Draws each row's next cycle, until all have met their own. About half do each time.
template <class T>
void OneOffs<T>::advance_positions() {
  searches_.resize(rows_.size());
  for (size_t i = 0; i < rows_.size(); ++i) {
    searches_[i].row = i;
    searches_[i].start = 0;
  }
  for (size_t drawn = 0, count = rows_.size(); count > 0; ++drawn) {
    walkers_.clear();
    for (Search& search : std::span(searches_).first(count)) {
      const LockstepDomain<T>* counter_domain = rows_[search.row].domain;  // W = max(N, 2^64)
      if constexpr (std::same_as<T, u64>) {
        static const LockstepDomain<u64> words(~u64{0});
        counter_domain = &words;
      }
      // Where W is N, the first draw is modulo W, so its upper counter adds nothing.
      const size_t needed = drawn == 0 && !std::same_as<T, u64> ? 1 : 2;
      for (size_t i = 0; i < needed; ++i) {
        search.counters[i] = 2 * drawn + i;
        walkers_.push_back({counter_domain, &keys_[search.row][32], &search.counters[i]});
      }
    }
    walk_in_lockstep<T>(kernels_, Direction::encrypt, walkers_);
    size_t left = 0;
    for (Search& search : std::span(searches_).first(count)) {
      if (advance_or_skip_cycle(search, drawn)) continue;
      searches_[left].row = search.row;
      searches_[left++].start = std::move(search.start);
    }
    count = left;
  }
}

// One step of choose_cycle_lengths. Returns whether the cycle was the row's own.
template <class T>
bool OneOffs<T>::advance_or_skip_cycle(Search& search, size_t drawn) {
  Row& row = rows_[search.row];
  const T last = row.domain != nullptr ? row.domain->last : T{row.small_size - 1};
  const T room = last - search.start;
  // No limit is below that for N = 1, so the bit length of N is seldom needed.
  const bool takes_the_rest =
      drawn >= cycle_limit(1) && drawn + 1 == cycle_limit(bit_length_vartime(Big(last) + 1));
  const T last_offset = takes_the_rest ? room : draw_from(search.counters, last, room);
  const T offset = row.value - search.start;
  if (last_offset < offset) {
    search.start += last_offset + 1;
    return false;
  }
  row.value = search.start + advanced(offset, last_offset, row.m);
  return true;
}

template class OneOffs<u64>;
template class OneOffs<u128>;
template class OneOffs<Big>;

}  // namespace ff
