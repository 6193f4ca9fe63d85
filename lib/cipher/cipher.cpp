#include "cipher/cipher.hpp"

#include "cipher/piece_batch.hpp"
#include "ranking/digest.hpp"

namespace ff {
namespace {

// It starts every format's tweak, which keeps them apart from those that people give to a Key.
constexpr std::string_view tweak_label = "ffperm format v1";
static_assert(tweak_label.size() + 2 * digest_bytes + max_value_bytes <= max_tweak_bytes);

}  // namespace

Cipher::Cipher(const Backend& backend, const Secret& secret, std::string_view spec,
               const Settings& settings)
    : Cipher(backend, secret, parse_spec(spec), settings) {}

Cipher::Cipher(const Backend& backend, const Secret& secret, NamedFormat named,
               const Settings& settings)
    : backend_(backend),
      secret_(secret),
      name_(named.name),
      format_(std::move(named.format)),
      placeholders_(*format_, settings.missing),
      identity_(tweak_label),
      least_last_(std::max<u64>(settings.min_domain, format_->passes_lone_values() ? 1 : 2) - 1),
      threads_(settings.threads),
      caches_results_(settings.tables),
      words_(backend, secret_, settings.tables),
      double_words_(backend, secret_, settings.tables),
      bigs_(backend, secret_, settings.tables),
      results_(secret_) {
  if (format_->max_shift() != 0) shift_.emplace(secret_, format_->max_shift());
  // A shift is the same under every format and range.
  const std::string spec = shift_ ? "shift:" : std::string(name_) + ':' + format_->parameters();
  append_digest(as_bytes(spec), identity_);
  head_ = tweak_head(settings.tweak);
  const std::string typed_spec = format_->traits().typed_spec;
  if (!typed_spec.empty()) typed_format_ = parse_spec(typed_spec).format;
}

std::string Cipher::tweak_head(Bytes tweak) const {
  std::string head = identity_;
  append_digest(tweak, head);
  return head;
}

void Cipher::refuse_size(const Layout& layout) {
  throw Error(Cause::domain_too_small, layout.last == 0
                                           ? "the value has nothing to encrypt"
                                           : "the value's domain is smaller than min_domain");
}

void Cipher::permute(const Layout& layout, const std::string& head, const Step& m,
                     Rank& rank) const {
  if (layout.last == 0) return;
  if (shift_) return Shift::iterate(shift_->days(as_bytes(head)), layout, m, rank);
  with_keyring(layout, [&]<class T>(const Keyring<T>& keyring) {
    const T last = layout.last.as<T>();
    const std::string tweak = head + format_->visible(layout);
    const auto key = keyring.key_for(last, tweak, {1, 1, false}).key;
    rank.set(key ? key->iterate(rank.as<T>(), m)
                 : keyring.family(last)->iterate(as_bytes(tweak), rank.as<T>(), m));
  });
}

size_t Cipher::iterate(Direction direction, std::string_view text, const Step& m,
                       std::span<char> out, std::optional<Bytes> tweak, bool typed) const {
  if (out.size() < max_value_bytes) throw Error(Cause::capacity);
  if (format_->piecewise() != nullptr)
    return PieceBatch::run_one(*this, direction, text, m, tweak, out);
  if (!typed && placeholders_.contains(text)) return text.copy(out.data(), out.size());
  Layout layout;
  Rank rank;
  read(reader(direction, typed), text, layout, rank);
  const std::string row_head = tweak ? tweak_head(*tweak) : std::string();
  do {
    permute(layout, tweak ? row_head : head_, m, rank);
  } while (placeholders_.is_reserved(text, layout, rank));
  const char* const end = writer(direction, typed).write(text, layout, rank, out.data());
  return static_cast<size_t>(end - out.data());
}

std::optional<Big> Cipher::distance(std::string_view x, std::string_view y, bool typed) const {
  if (format_->piecewise() != nullptr) {
    throw Error(Cause::argument, "prose has no distance, since each piece has a cycle of its own");
  }
  if (!placeholders_.empty()) {
    throw Error(Cause::argument, "with placeholders, iterates do not add up and have no distance");
  }
  std::array<Layout, 2> layouts;
  std::array<Rank, 2> ranks;
  for_row(0, [&] { read(reader(Direction::encrypt, typed), x, layouts[0], ranks[0]); });
  for_row(1, [&] { read(reader(Direction::decrypt, typed), y, layouts[1], ranks[1]); });
  const Layout& layout = layouts[0];
  const std::string visible = format_->visible(layout);
  if (layout.last != layouts[1].last || visible != format_->visible(layouts[1])) {
    return std::nullopt;
  }
  if (shift_) return Shift::distance(shift_->days(as_bytes(head_)), layout, ranks[0], ranks[1]);
  return with_keyring(layout, [&]<class T>(const Keyring<T>& keyring) -> std::optional<Big> {
    return keyring.key(layout.last.as<T>(), head_ + visible)
        ->distance(ranks[0].as<T>(), ranks[1].as<T>());
  });
}

Big Cipher::domain_size(std::string_view value, bool typed) const {
  if (const PiecewiseFormat* format = format_->piecewise()) {
    const auto pieces = format->cut(value);
    const auto least = std::ranges::min_element(
        pieces, [](const auto& a, const auto& b) { return a.layout.last < b.layout.last; });
    return least == pieces.end() ? Big(1) : least->layout.last.as<Big>() + 1;
  }
  Layout layout;
  Rank rank;
  read_value(reader(Direction::encrypt, typed), value, layout, rank);
  return layout.last.as<Big>() + 1;
}

}  // namespace ff
