// The cipher over formats: rank a value, iterate the permutation of its layout, and write it back.
#pragma once

#include <optional>

#include "cipher/keyring.hpp"
#include "cipher/placeholders.hpp"
#include "cipher/repeat_detector.hpp"
#include "cipher/result_cache.hpp"
#include "cipher/shift.hpp"
#include "cipher/spec.hpp"

namespace ff {

class Cipher {
 public:
  struct Settings {
    Bytes tweak;
    u64 min_domain = 0;
    unsigned threads = 1;
    Strings missing;
    bool tables = true;  // whether it may build look-up tables, and cache results
  };

  // One call on a column. The steps have their sign already, so `direction` only says whether the
  // rows are values or tokens.
  struct Job {
    Direction direction;
    Strings rows;
    RowSteps steps;
    std::optional<Tweaks> tweaks;  // in place of the cipher's own
    // A flag for each row, which a refusal sets to 1. A row whose flag is set, even beforehand,
    // gives the empty string.
    std::span<u8> refused;
    // Whether rows and results are spelled as by Traits::typed_spec. No such row is compared with
    // the placeholders' texts, but their ranks are avoided as always.
    bool typed = false;
    // If given, it reads the rows and writes the results. It has the layouts and ranks of format().
    // Requires that all of a cipher's jobs give the same one, if any.
    const Format* format = nullptr;

    [[nodiscard]] bool is_refused(size_t row) const { return refused[row] != 0; }

    // Sets the row's flag. Returns false if the error ends the call instead.
    [[nodiscard]] bool tolerate(const Error& error, size_t row) const {
      if (!is_about_the_value(error)) return false;
      refused[row] = 1;
      return true;
    }
  };

  Cipher(const Backend& backend, const Secret& secret, std::string_view spec,
         const Settings& settings);
  Cipher(const Cipher&) = delete;
  Cipher& operator=(const Cipher&) = delete;
  ~Cipher() = default;

  [[nodiscard]] std::string_view name() const { return name_; }
  [[nodiscard]] const Format& format() const { return *format_; }
  [[nodiscard]] const Format& reader(Direction direction, bool typed) const {
    const Format& values = typed && typed_format_ ? *typed_format_ : *format_;
    return direction == Direction::encrypt ? values : values.tokens();
  }
  [[nodiscard]] const Placeholders& placeholders() const { return placeholders_; }
  [[nodiscard]] const ResultCache& result_cache() const { return results_; }

  // Writes the m-th iterate of one row, and returns its size. The other arguments are as in a Job.
  // Throws Cause::capacity unless `out` has max_value_bytes, and for a longer row that row's size.
  size_t iterate(Direction direction, std::string_view text, const Step& m, std::span<char> out,
                 std::optional<Bytes> tweak = std::nullopt, bool typed = false) const;

  [[nodiscard]] OwnedStrings iterate(const Job& job) const;

  // The least m >= 0 that takes x to y, if any does. An Error names x as row 0 and y as row 1.
  [[nodiscard]] std::optional<Big> distance(std::string_view x, std::string_view y,
                                            bool typed = false) const;

  // N, even where it is too small to encrypt. For a value in pieces, it is their least.
  [[nodiscard]] Big domain_size(std::string_view value, bool typed = false) const;

 private:
  class Batch;
  class CachedBatch;
  class PieceBatch;
  class Permuter;

  Cipher(const Backend& backend, const Secret& secret, NamedFormat named, const Settings& settings);

  [[nodiscard]] const Format& writer(Direction direction, bool typed) const {
    return reader(direction == Direction::encrypt ? Direction::decrypt : Direction::encrypt, typed);
  }

  // Reads a row that is no placeholder, and throws unless it can be permuted.
  FF_INLINE void read(const Format& side, std::string_view text, Layout& layout, Rank& rank) const {
    read_value(side, text, layout, rank);
    check_size(layout);
    if (!placeholders_.empty() && placeholders_.is_reserved(text, layout, rank)) {
      throw Error(Cause::format, "the value is another spelling of a placeholder");
    }
  }
  FF_INLINE void check_size(const Layout& layout) const {
    if (layout.last.fits_u64() && layout.last.low_word() < least_last_) refuse_size(layout);
  }
  [[noreturn]] static void refuse_size(const Layout& layout);

  // The start of the key's tweak, for a tweak of the user's.
  [[nodiscard]] std::string tweak_head(Bytes tweak) const;

  // One thread's share of a job. Rows is Batch or PieceBatch.
  template <class Rows>
  [[nodiscard]] OwnedStrings iterate_share(const Job& job, size_t first, size_t count) const;

  // Applies P^m to one rank.
  void permute(const Layout& layout, const std::string& head, const Step& m, Rank& rank) const;

  template <class Work>
  decltype(auto) with_keyring(const Layout& layout, const Work& work) const {
    if (layout.last.fits_u64()) return work(words_);
    if (layout.last.fits_u128()) return work(double_words_);
    return work(bigs_);
  }

  const Backend& backend_;
  Secret secret_;
  std::string_view name_;
  std::unique_ptr<const Format> format_;
  std::unique_ptr<const Format> typed_format_;  // null if format_ serves
  Placeholders placeholders_;
  std::optional<Shift> shift_;  // if present, it takes the place of the keyrings
  std::string identity_;
  std::string head_;
  u64 least_last_;  // the least N - 1 that is accepted
  unsigned threads_;
  bool caches_results_;
  Keyring<u64> words_;
  Keyring<u128> double_words_;
  Keyring<Big> bigs_;
  RepeatDetector repeats_;
  ResultCache results_;
};

}  // namespace ff
