package org.ffperm.connect;

/**
 * The records have a field or a type that the rules do not cover. This is an Error so that it stops
 * the task: under errors.tolerance=all, Connect would skip every record that throws an Exception.
 */
final class RulesMismatchError extends Error {
  private static final long serialVersionUID = 1;

  RulesMismatchError(String message) {
    super(message);
  }
}
