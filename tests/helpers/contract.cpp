#include "helpers/contract.hpp"

#include <utility>

namespace ff::test {

using testing::AssertionFailure;
using testing::AssertionResult;

AssertionResult ContractTest::refused(ff_status status, ff_status expected) {
  const Bytes outputs(reinterpret_cast<const u8*>(&out), sizeof out);
  const bool untouched = copy_of(outputs) == ByteString(sizeof out, filler);
  std::memset(&out, filler, sizeof out);
  if (status != expected) return AssertionFailure() << status << ": " << ff_status_message(status);
  if (!untouched) return AssertionFailure() << "an output was written";
  return testing::AssertionSuccess();
}

AssertionResult ContractTest::refused_at(ff_status status, ff_status expected, size_t index) {
  const size_t found = std::exchange(bad_index, unwritten);
  AssertionResult result = refused(status, expected);
  if (result && found != index) return AssertionFailure() << "the index is " << found;
  return result;
}

AssertionResult ContractTest::refused_with(ff_status status, ff_status expected, size_t index,
                                           size_t position) {
  const ff_error found = std::exchange(error, {unwritten, unwritten, nullptr});
  bad_index = found.index;
  AssertionResult result = refused_at(status, expected, index);
  if (!result) return result;
  if (found.position != position) return AssertionFailure() << "the position is " << found.position;
  if (found.reason == nullptr) return AssertionFailure() << "there is no reason";
  return result;
}

}  // namespace ff::test
