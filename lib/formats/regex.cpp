// `regex:PATTERN`: the rank is the position, in code-point order, among the matches of its length.
#include <atomic>

#include "ranking/format.hpp"
#include "ranking/regex/language.hpp"
#include "support/cache.hpp"

namespace ff {
namespace {

using regex::Language;

// Each length has a table, made on first use. Every row needs it, so tables are pinned while
// there is room, and cost one load to find. The rest share a small cache.
class Regex final : public Format {
 public:
  explicit Regex(regex::Automaton automaton) : automaton_(std::move(automaton)) {}
  ~Regex() override {
    for (const auto& table : pinned_) delete table.load();
  }

  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.has_own_characters = true;
    return traits;
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    layout.length = count_characters(value);
    const Language* const table = pinned(layout.length);
    if (table != nullptr && table->read(value, layout.last, rank)) return;
    regex::check_match(automaton_, value);
    static_cast<void>(fetch(layout.length)->read(value, layout.last, rank));
  }

  char* write(std::string_view /*model*/, const Layout& layout, Rank& rank,
              char* out) const override {
    const Language* const table = pinned(layout.length);
    return table != nullptr ? table->write(rank, out) : fetch(layout.length)->write(rank, out);
  }

  [[nodiscard]] std::string_view visible_in(const Layout& layout,
                                            std::string& room) const override {
    return room = fetch(layout.length)->digest();
  }

 private:
  using Owned = std::unique_ptr<const Language>;
  using Held = std::shared_ptr<const Language>;

  [[nodiscard]] const Language* pinned(size_t length) const {
    return length < pinned_.size() ? pinned_[length].load(std::memory_order_acquire) : nullptr;
  }

  // Requires that the pattern has a match of this length.
  [[nodiscard]] Held fetch(size_t length) const {
    if (const Language* const table = pinned(length)) return {Held(), table};
    const std::string key = std::to_string(length);
    std::shared_ptr<const Owned> entry = recent_.find(key);
    if (!entry) {
      Owned made = Language::of(automaton_, length);
      if (pin(length, made)) return {Held(), pinned(length)};
      entry = recent_.add(key, std::move(made));
    }
    return {entry, entry->get()};
  }

  // Takes the table, unless another thread was first. Returns false if there is no room.
  bool pin(size_t length, Owned& table) const {
    constexpr size_t room = size_t{64} << 20;
    const size_t weight = table->weight();
    if (length >= pinned_.size() || pinned_weight_ + weight > room) return false;
    const Language* none = nullptr;
    if (pinned_[length].compare_exchange_strong(none, table.get())) {
      pinned_weight_ += table.release()->weight();
    }
    return true;
  }

  regex::Automaton automaton_;
  mutable std::array<std::atomic<const Language*>, max_value_length + 1> pinned_{};
  mutable std::atomic<size_t> pinned_weight_ = 0;
  Cache<Owned, 1> recent_;
};

}  // namespace

std::unique_ptr<Format> make_regex(Scanner& spec) {
  spec.expect(":", "expected regex:PATTERN");
  return std::make_unique<Regex>(regex::compile(regex::parse(spec)));
}

}  // namespace ff
