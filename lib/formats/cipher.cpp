#include "formats/cipher.hpp"

#include "formats/digest.hpp"
#include "formats/groups.hpp"
#include "support/parallel.hpp"

namespace ff {
namespace {

// It starts every format's tweak, which keeps them apart from those that people give to a Key.
constexpr std::string_view tweak_label = "ffperm format v1";
static_assert(tweak_label.size() + 2 * digest_bytes + max_value_bytes <= max_tweak_bytes);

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

Cipher::Cipher(const Backend& backend, const Secret& secret, std::string_view spec,
               const Settings& settings)
    : secret_(secret),
      identity_(tweak_label),
      min_domain_(settings.min_domain),
      threads_(settings.threads),
      words_(backend, secret_),
      double_words_(backend, secret_),
      bigs_(backend, secret_) {
  auto [name, format] = parse_spec(spec);
  format_ = std::move(format);
  append_digest(as_bytes(std::string(name) + ':' + format_->parameters()), identity_);
  head_ = tweak_head(settings.tweak);
}

std::string Cipher::tweak_head(Bytes tweak) const {
  std::string head = identity_;
  append_digest(tweak, head);
  return head;
}

void Cipher::check_size(const Layout& layout) const {
  if (!layout.last.fits_u64()) return;
  const u64 last = layout.last.as<u64>();
  if (last == 0) throw Error(Cause::domain_too_small, "the value has nothing to encrypt");
  if (min_domain_ > 0 && last < min_domain_ - 1) {
    throw Error(Cause::domain_too_small, "the value's domain is smaller than min_domain");
  }
}

template <class Work>
decltype(auto) Cipher::with_keyring(const Layout& layout, const Work& work) const {
  if (layout.last.fits_u64()) return work(words_);
  if (layout.last.fits_u128()) return work(double_words_);
  return work(bigs_);
}

// One thread's share of a batch, taken in pieces that stay in the processor's cache.
class Cipher::Batch {
 public:
  Batch(const Cipher& cipher, Strings values, const RowSteps& steps,
        const std::optional<Tweaks>& tweaks)
      : cipher_(cipher),
        values_(values),
        steps_(steps),
        row_tweaks_(tweaks && tweaks->per_row() ? &*tweaks : nullptr),
        head_(tweaks && !tweaks->per_row() ? cipher.tweak_head((*tweaks)[0]) : cipher.head_) {}

  OwnedStrings run(size_t first, size_t count) {
    constexpr size_t piece_size = 2048;
    OwnedStrings out;
    out.offsets.reserve(count + 1);
    // Most formats keep the size. An overlong row is refused, so it needs no room.
    out.data.resize(
        std::min(values_.slice(first, count).symbols().size(), count * max_value_bytes) +
        max_value_bytes);
    for_pieces(count, piece_size, 1, [&](size_t start, size_t size) {
      read(first + start, size);
      for (const Groups::Group& group : groups_.finish()) permute(first + start, group);
      write(first + start, out);
    });
    out.data.resize(static_cast<size_t>(out.offsets.back()));
    if (out.data.size() < max_value_bytes) out.data.shrink_to_fit();
    return out;
  }

 private:
  void read(size_t first, size_t size) {
    ranks_.resize(size);
    groups_.reset(size);
    const Format& format = *cipher_.format_;
    const Strings values = values_.slice(first, size);
    Layout layout;
    size_t i = 0;
    try {
      for (; i < size; ++i) {
        read_value(format, as_text(values[i]), layout, ranks_[i]);
        const Bytes tweak = row_tweaks_ != nullptr ? (*row_tweaks_)[first + i] : Bytes();
        if (groups_.add(i, layout, {reinterpret_cast<const char*>(tweak.data()), tweak.size()})) {
          cipher_.check_size(layout);
        }
      }
    } catch (const Error& error) {
      throw error.in_row(first + i);
    }
  }

  void permute(size_t first, const Groups::Group& group) {
    std::string tweak = row_tweaks_ != nullptr ? cipher_.tweak_head(as_bytes(group.tweak)) : head_;
    tweak += cipher_.format_->visible(group.layout);
    const std::span<const u16> rows = groups_.rows(group);
    const auto step_of = [&](size_t i) { return steps_.of(first + rows[i]); };
    cipher_.with_keyring(group.layout, [&]<class T>(const Keyring<T>& keyring) {
      std::vector<T> values(rows.size());
      for (size_t i = 0; i < rows.size(); ++i) values[i] = ranks_[rows[i]].as<T>();
      keyring.iterate(group.layout.last.as<T>(), tweak, values,
                      {std::ref(step_of), steps_.per_row});
      for (size_t i = 0; i < rows.size(); ++i) ranks_[rows[i]].set(std::move(values[i]));
    });
  }

  void write(size_t first, OwnedStrings& out) {
    const Format& format = *cipher_.format_;
    const Strings models = values_.slice(first, ranks_.size());
    auto used = static_cast<size_t>(out.offsets.back());
    out.offsets.resize(out.offsets.size() + models.count);
    const std::span<i64> ends = std::span(out.offsets).last(models.count);
    for (size_t i = 0; i < models.count; ++i) {
      if (out.data.size() - used < max_value_bytes) out.data.resize(2 * out.data.size());
      char* const start = out.data.data();
      const char* const end =
          format.write(as_text(models[i]), groups_.of(i).layout, ranks_[i], start + used);
      used = static_cast<size_t>(end - start);
      ends[i] = static_cast<i64>(used);
    }
  }

  const Cipher& cipher_;
  Strings values_;
  const RowSteps& steps_;
  const Tweaks* row_tweaks_;
  std::string head_;
  std::vector<Number> ranks_;
  Groups groups_;
};

OwnedStrings Cipher::iterate(Strings values, const RowSteps& steps,
                             const std::optional<Tweaks>& tweaks) const {
  constexpr size_t least_share = 256;
  constexpr size_t shares_per_thread = 8;
  if (threads_ == 1 || values.count < least_share * shares_per_thread) {
    return Batch(*this, values, steps, tweaks).run(0, values.count);
  }
  const size_t share = std::max(least_share, values.count / (shares_per_thread * threads_));
  std::vector<OwnedStrings> parts((values.count + share - 1) / share);
  for_pieces(values.count, share, threads_, [&](size_t first, size_t size) {
    parts[first / share] = Batch(*this, values, steps, tweaks).run(first, size);
  });
  return concatenate(parts, values.count);
}

size_t Cipher::iterate(std::string_view value, const Step& m,
                       std::span<char, max_value_bytes> out) const {
  Layout layout;
  Number rank;
  read_value(*format_, value, layout, rank);
  check_size(layout);
  with_keyring(layout, [&]<class T>(const Keyring<T>& keyring) {
    T x = rank.as<T>();
    keyring.iterate(layout.last.as<T>(), head_ + format_->visible(layout), {&x, 1},
                    {[&m](size_t /*row*/) { return m; }});
    rank.set(std::move(x));
  });
  return static_cast<size_t>(format_->write(value, layout, rank, out.data()) - out.data());
}

std::optional<Big> Cipher::distance(std::string_view x, std::string_view y) const {
  std::array<Layout, 2> layouts;
  std::array<Number, 2> ranks;
  for (size_t i = 0; i < 2; ++i) {
    for_row(i, [&] {
      read_value(*format_, i == 0 ? x : y, layouts[i], ranks[i]);
      check_size(layouts[i]);
    });
  }
  const Layout& layout = layouts[0];
  if (layout != layouts[1]) return std::nullopt;
  return with_keyring(layout, [&]<class T>(const Keyring<T>& keyring) -> std::optional<Big> {
    return keyring.distance(layout.last.as<T>(), head_ + format_->visible(layout), ranks[0].as<T>(),
                            ranks[1].as<T>());
  });
}

Big Cipher::domain_size(std::string_view value) const {
  Layout layout;
  Number rank;
  read_value(*format_, value, layout, rank);
  return layout.last.as<Big>() + 1;
}

}  // namespace ff
