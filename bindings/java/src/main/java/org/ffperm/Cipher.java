package org.ffperm;

import java.math.BigInteger;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.ffperm.internal.NativeCipher;
import org.ffperm.internal.Type;
import org.ffperm.internal.Utf8;

/**
 * Encrypts values of one format, such as {@code card:keep_last=4}, and keeps their shape.
 *
 * <p>A value is a String, Byte, Short, Integer, Long, BigInteger, BigDecimal, Float, Double,
 * LocalDate, LocalDateTime, Instant or UUID. Its token, the encrypted value, has the same class
 * and equals the encryption of the value's text. A class that cannot hold every token is refused. A
 * primitive integer counts as a long. A null stays null.
 *
 * <p>With m, a value is encrypted m times, at the cost of once. m is not a tweak.
 *
 * <p>A cipher with no tweak of its own can take one for each value: any such object, or a byte[].
 */
public final class Cipher implements AutoCloseable {
  private final NativeCipher cipher;
  private final String spec;

  private Cipher(NativeCipher cipher, String spec) {
    this.cipher = cipher;
    this.spec = spec;
  }

  /** Starts a cipher for the format that the spec names. */
  public static Builder builder(Secret secret, String spec) {
    return new Builder(secret, spec);
  }

  /** The token of an integer. */
  public long encrypt(long value) {
    return encrypt(value, 1);
  }

  /** Encrypts an integer m times. */
  public long encrypt(long value, long m) {
    return convert(false, value, m, null, null);
  }

  /** The value's token. */
  public <T> T encrypt(T value) {
    return convert(false, value, 1, null, null);
  }

  /** Encrypts m times. For a tweak, use {@code encrypt(value, 1, tweak)}. */
  public <T> T encrypt(T value, long m) {
    return convert(false, value, m, null, null);
  }

  /** Encrypts m times, for an m of any size. */
  public <T> T encrypt(T value, BigInteger m) {
    return convert(false, value, m);
  }

  /** Encrypts m times with a tweak for this value. The cipher must have none of its own. */
  public <T> T encrypt(T value, long m, Object tweak) {
    return convert(false, value, m, value == null ? null : NativeCipher.typeOfTweak(tweak), tweak);
  }

  /** The token of each value, several times faster than a loop. */
  public <T> List<T> encrypt(List<T> values) {
    return encrypt(values, 1);
  }

  /** Encrypts each value m times. */
  public <T> List<T> encrypt(List<T> values, long m) {
    return cipher.convert(false, values, BigInteger.valueOf(m), null);
  }

  /** Encrypts each value m times, with the tweak at the same index. */
  public <T> List<T> encrypt(List<T> values, long m, List<?> tweaks) {
    Objects.requireNonNull(tweaks, "tweaks");
    return cipher.convert(false, values, BigInteger.valueOf(m), tweaks);
  }

  /** Undoes {@link #encrypt(long)}. */
  public long decrypt(long token) {
    return decrypt(token, 1);
  }

  /** Undoes {@link #encrypt(long, long)}. */
  public long decrypt(long token, long m) {
    return convert(true, token, m, null, null);
  }

  /** Undoes {@link #encrypt(Object)}. */
  public <T> T decrypt(T token) {
    return convert(true, token, 1, null, null);
  }

  /** Undoes {@link #encrypt(Object, long)}. */
  public <T> T decrypt(T token, long m) {
    return convert(true, token, m, null, null);
  }

  /** Undoes {@link #encrypt(Object, BigInteger)}. */
  public <T> T decrypt(T token, BigInteger m) {
    return convert(true, token, m);
  }

  /** Undoes {@link #encrypt(Object, long, Object)}. */
  public <T> T decrypt(T token, long m, Object tweak) {
    return convert(true, token, m, token == null ? null : NativeCipher.typeOfTweak(tweak), tweak);
  }

  /** Undoes {@link #encrypt(List)}. */
  public <T> List<T> decrypt(List<T> tokens) {
    return decrypt(tokens, 1);
  }

  /** Undoes {@link #encrypt(List, long)}. */
  public <T> List<T> decrypt(List<T> tokens, long m) {
    return cipher.convert(true, tokens, BigInteger.valueOf(m), null);
  }

  /** Undoes {@link #encrypt(List, long, List)}. */
  public <T> List<T> decrypt(List<T> tokens, long m, List<?> tweaks) {
    Objects.requireNonNull(tweaks, "tweaks");
    return cipher.convert(true, tokens, BigInteger.valueOf(m), tweaks);
  }

  @Override
  public void close() {
    cipher.close();
  }

  @Override
  public String toString() {
    return "Cipher[" + spec + "]";
  }

  @SuppressWarnings("unchecked") // the result has the value's class
  private <T> T convert(boolean decrypt, T value, long m, Type tweakType, Object tweak) {
    if (value == null) {
      return null;
    }
    Type type = Type.of(value);
    return (T) cipher.convert(decrypt, type, value, m, tweakType, tweak, type);
  }

  /** Only the library's batch call takes a wide m. */
  private <T> T convert(boolean decrypt, T value, BigInteger m) {
    try {
      return value == null ? null : cipher.convert(decrypt, List.of(value), m, null).get(0);
    } catch (FfpermException e) {
      throw new FfpermException(e.reason(), -1, e.position());
    }
  }

  /** The options of a cipher. */
  public static final class Builder {
    private final Secret secret;
    private final String spec;
    private final NativeCipher.Options options = new NativeCipher.Options();

    private Builder(Secret secret, String spec) {
      this.secret = Objects.requireNonNull(secret, "secret");
      this.spec = Objects.requireNonNull(spec, "spec");
    }

    /** Each tweak gives unrelated tokens. A text counts as its UTF-8. */
    public Builder tweak(String tweak) {
      return tweak(Utf8.encode(tweak));
    }

    /** Each tweak gives unrelated tokens. */
    public Builder tweak(byte[] tweak) {
      options.tweak = tweak.clone();
      return this;
    }

    /** Placeholders, such as "N/A" and "", which pass unchanged and are never a token. */
    public Builder missing(Collection<String> placeholders) {
      options.missing = List.copyOf(placeholders);
      return this;
    }

    /** Refuses a value that has fewer possible tokens than this. */
    public Builder minDomain(long size) {
      if (size < 0) {
        throw new FfpermException("minDomain must not be negative");
      }
      options.minDomain = size;
      return this;
    }

    /**
     * Whether to build look-up tables for small domains and cache the results of repeated values,
     * as is the default. The tokens are the same, but the cache holds plaintext, and a process
     * that shares the CPU's cache can observe the look-ups.
     */
    public Builder lookupTables(boolean allow) {
      options.tables = allow;
      return this;
    }

    /** Makes the cipher, which has its own copy of the secret. */
    public Cipher build() {
      return new Cipher(new NativeCipher(secret.handle, spec, options), spec);
    }
  }
}
