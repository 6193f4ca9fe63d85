package org.ffperm;

import java.util.List;
import java.util.Objects;
import org.ffperm.internal.Handle;
import org.ffperm.internal.Native;
import org.ffperm.internal.Rows;
import org.ffperm.internal.Utf8;

/**
 * FF1 of NIST SP 800-38G, for data that other implementations write or read. radix^length must be
 * at least 10^6, as with six digits. {@link Key} is safe on smaller domains.
 */
public final class FF1 implements AutoCloseable {
  private static final byte[] NO_TWEAK = {};

  private final Handle handle;

  private FF1(long address) {
    handle = new Handle("FF1", address, Native::ff1Free);
  }

  /** Starts with an AES key of 16, 24 or 32 bytes, which the caller may wipe after building. */
  public static Builder builder(byte[] aesKey) {
    return new Builder(aesKey);
  }

  /** Encrypts with the empty tweak. */
  public String encrypt(String text) {
    return convert(false, text, NO_TWEAK);
  }

  /** Encrypts with a tweak. */
  public String encrypt(String text, byte[] tweak) {
    return convert(false, text, tweak);
  }

  /** Encrypts each text, many times faster than a loop. Nulls stay nulls. */
  public List<String> encrypt(List<String> texts) {
    return convert(false, texts, NO_TWEAK);
  }

  /** Encrypts each text with one tweak. */
  public List<String> encrypt(List<String> texts, byte[] tweak) {
    return convert(false, texts, tweak);
  }

  /** Decrypts with the empty tweak. */
  public String decrypt(String text) {
    return convert(true, text, NO_TWEAK);
  }

  /** Decrypts with a tweak. */
  public String decrypt(String text, byte[] tweak) {
    return convert(true, text, tweak);
  }

  /** Decrypts each text. Nulls stay nulls. */
  public List<String> decrypt(List<String> texts) {
    return convert(true, texts, NO_TWEAK);
  }

  /** Decrypts each text with one tweak. */
  public List<String> decrypt(List<String> texts, byte[] tweak) {
    return convert(true, texts, tweak);
  }

  @Override
  public void close() {
    handle.close();
  }

  private String convert(boolean decrypt, String text, byte[] tweak) {
    Objects.requireNonNull(tweak, "tweak");
    long ff1 = handle.acquire();
    try {
      return Utf8.decode(Native.ff1Text(ff1, decrypt, Utf8.encode(text), tweak));
    } finally {
      handle.release();
    }
  }

  private List<String> convert(boolean decrypt, List<String> texts, byte[] tweak) {
    Objects.requireNonNull(tweak, "tweak");
    long ff1 = handle.acquire();
    try {
      return Rows.map(
          texts,
          null,
          (rows, none) -> Native.ff1Texts(ff1, decrypt, rows.data, rows.offsets, tweak));
    } finally {
      handle.release();
    }
  }

  /** The options of FF1. */
  public static final class Builder {
    private final byte[] aesKey;
    private String alphabet = "0123456789";
    private boolean allowSmallDomain;

    private Builder(byte[] aesKey) {
      this.aesKey = Objects.requireNonNull(aesKey, "aesKey");
    }

    /** The code points that stand for the digits 0, 1 and so on. The default is decimal. */
    public Builder alphabet(String alphabet) {
      this.alphabet = Objects.requireNonNull(alphabet, "alphabet");
      return this;
    }

    /** Allows domains of only 100 values, as the 2016 standard did. Unsafe: for existing data. */
    public Builder allowSmallDomain(boolean allow) {
      allowSmallDomain = allow;
      return this;
    }

    /** Makes the cipher. */
    public FF1 build() {
      return new FF1(Native.ff1New(aesKey, Utf8.encode(alphabet), allowSmallDomain));
    }
  }
}
