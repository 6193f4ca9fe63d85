// Status codes, their messages, and the causes inside the library that they stand for.
#include <array>

#include "boundary.hpp"

namespace ff::capi {
namespace {

static_assert(nowhere == FF_NOWHERE);

struct Refusal {
  Cause cause;
  ff_status status;
  const char* message;
};

constexpr auto refusals = std::to_array<Refusal>({
    {Cause::crypto, FF_ERR_CRYPTO, "OpenSSL or libsodium failed"},
    {Cause::backend, FF_ERR_BACKEND, "FFPERM_BACKEND names no back end that this CPU runs"},
    {Cause::null, FF_ERR_NULL, "a required pointer is NULL"},
    {Cause::argument, FF_ERR_ARGUMENT, "an argument is invalid"},
    {Cause::options, FF_ERR_OPTIONS,
     "the options have a bad size, or a field that is unknown, out of range or out of place"},
    {Cause::count, FF_ERR_COUNT, "steps and tweaks must number 1, or 1 for each row"},
    {Cause::overlap, FF_ERR_OVERLAP, "the output overlaps an input without being the same array"},
    {Cause::offsets, FF_ERR_OFFSETS, "the offsets decrease, or point outside their data"},
    {Cause::width, FF_ERR_WIDTH,
     "a result may not fit: use a _wide call, with a width that holds N (65,536 bytes at most)"},
    {Cause::capacity, FF_ERR_CAPACITY, "the output buffer is too small"},
    {Cause::secret_length, FF_ERR_SECRET_LENGTH, "the secret must be exactly 32 bytes"},
    {Cause::empty_domain, FF_ERR_EMPTY_DOMAIN, "N must be at least 1"},
    {Cause::domain_too_large, FF_ERR_DOMAIN_TOO_LARGE, "N is above the limit of 2^4096"},
    {Cause::domain_too_small, FF_ERR_DOMAIN_TOO_SMALL,
     "the value's domain is below the minimum; an ff_key is safe on any domain"},
    {Cause::runs, FF_ERR_RUNS, "the shape's runs must cover exactly N points"},
    {Cause::precompute, FF_ERR_PRECOMPUTE, "precompute needs N below 1,000,000"},
    {Cause::tweak_length, FF_ERR_TWEAK_LENGTH, "a tweak has at most 65,536 bytes"},
    {Cause::tweak_conflict, FF_ERR_TWEAK_CONFLICT,
     "a key or cipher that was made with a tweak takes no tweak per row"},
    {Cause::range, FF_ERR_RANGE, "the value is out of range: it must be below N"},
    {Cause::mismatch, FF_ERR_MISMATCH, "the two keys must have the same N"},
    {Cause::aes_key_length, FF_ERR_AES_KEY_LENGTH, "an AES key must be 16, 24 or 32 bytes"},
    {Cause::radix, FF_ERR_RADIX, "the radix must be from 2 to 65,536"},
    {Cause::alphabet, FF_ERR_ALPHABET, "an alphabet needs 2 to 65,536 symbols, all different"},
    {Cause::length, FF_ERR_LENGTH, "the string is too short or too long"},
    {Cause::symbol, FF_ERR_SYMBOL, "a symbol is outside the alphabet or radix"},
    {Cause::utf8, FF_ERR_UTF8, "the text is not valid UTF-8"},
    {Cause::spec, FF_ERR_SPEC, "the format spec is invalid"},
    {Cause::format, FF_ERR_FORMAT, "the value is not in its format"},
    {Cause::limit, FF_ERR_LIMIT, "a documented limit is exceeded"},
    {Cause::type, FF_ERR_TYPE, "the type cannot hold the format's values, or all of their tokens"},
    {Cause::passphrase, FF_ERR_PASSPHRASE, "the secret file needs its passphrase"},
});
static_assert(refusals.size() == static_cast<size_t>(Cause::passphrase) + 1);

}  // namespace

ff_status report_exception(ff_error* error) noexcept {
  ff_status status = FF_ERR_MEMORY;
  ff_error found{FF_NOWHERE, FF_NOWHERE, nullptr};
  try {
    throw;
  } catch (const Error& refusal) {
    status = std::ranges::find(refusals, refusal.cause, &Refusal::cause)->status;
    found = {refusal.index, refusal.position, refusal.reason};
  } catch (...) {
    status = FF_ERR_MEMORY;  // bad_alloc, or length_error for a size that cannot be allocated
  }
  if (found.reason == nullptr) found.reason = ff_status_message(status);
  if (error != nullptr) *error = found;
  return status;
}

}  // namespace ff::capi

const char* ff_status_message(ff_status status) {
  // C may pass any int, which C++ must not read as the enumeration.
  int code = 0;
  static_assert(sizeof code == sizeof status);
  std::memcpy(&code, &status, sizeof code);
  if (code == FF_OK) return "success";
  if (code == FF_ERR_MEMORY) return "out of memory";
  for (const auto& refusal : ff::capi::refusals) {
    if (code == refusal.status) return refusal.message;
  }
  return "unknown status code";
}
