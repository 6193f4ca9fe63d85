package org.ffperm;

/** A value, format or secret was refused. It never holds a plaintext or a secret. */
public final class FfpermException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String reason;
  private final int index;
  private final int position;

  /** An exception with no index and no position. */
  public FfpermException(String reason) {
    this(reason, -1, -1);
  }

  /** An exception with an index and a position. Either number may be -1. */
  public FfpermException(String reason, int index, int position) {
    super(
        reason
            + (index < 0 ? "" : ", at index " + index)
            + (position < 0 ? "" : ", at position " + position));
    this.reason = reason;
    this.index = index;
    this.position = position;
  }

  /** The message without the index and the position. */
  public String reason() {
    return reason;
  }

  /** The row of a batch, from 0, or -1. */
  public int index() {
    return index;
  }

  /** The offset in code points within the value, spec or alphabet, from 0, or -1. */
  public int position() {
    return position;
  }
}
