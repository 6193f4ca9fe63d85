package org.ffperm.internal;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.ffperm.FfpermException;

/** An ff_type of ffperm.h, and the way between its bytes and the objects that hold its values. */
public final class Type {
  // The values of ff_type.id.
  private static final int TEXT_ID = 0;
  private static final int BINARY_ID = 1;
  private static final int INT_ID = 2;
  private static final int DECIMAL_ID = 4;
  private static final int FLOAT_ID = 5;
  private static final int DATE_ID = 6;
  private static final int TIMESTAMP_ID = 7;
  private static final int INSTANT_ID = 8;
  private static final int UUID_ID = 9;

  /** Text as its UTF-8 in a byte[]. */
  public static final Type UTF8 = bytes(pack(TEXT_ID, 0, 0, 0));

  public static final Type BINARY = bytes(pack(BINARY_ID, 0, 0, 0));
  public static final Type STRING = text(pack(TEXT_ID, 0, 0, 0));
  public static final Type BYTE = integer(INT_ID, 1, 0).narrowed(Number::byteValue);
  public static final Type SHORT = integer(INT_ID, 2, 0).narrowed(Number::shortValue);
  public static final Type INT = integer(INT_ID, 4, 0).narrowed(Number::intValue);
  public static final Type LONG = integer(INT_ID, 8, 0);
  public static final Type FLOAT =
      integer(FLOAT_ID, 4, 0)
          .<Float, Number>as(
              Float.class, Float::floatToRawIntBits, bits -> Float.intBitsToFloat(bits.intValue()));
  public static final Type DOUBLE =
      integer(FLOAT_ID, 8, 0)
          .<Double, Long>as(Double.class, Double::doubleToRawLongBits, Double::longBitsToDouble);

  /** Days since 1970, in an Integer. */
  public static final Type DAYS = integer(DATE_ID, 4, 0).narrowed(Number::intValue);

  /** A BigDecimal of any precision and scale. */
  public static final Type DECIMAL = decimal(0, 0);

  private static final Map<Class<?>, Type> BY_CLASS =
      Map.ofEntries(
          Map.entry(byte[].class, BINARY),
          Map.entry(Byte.class, BYTE),
          Map.entry(Short.class, SHORT),
          Map.entry(Integer.class, INT),
          Map.entry(Long.class, LONG),
          Map.entry(Float.class, FLOAT),
          Map.entry(Double.class, DOUBLE),
          Map.entry(BigDecimal.class, DECIMAL),
          Map.entry(
              BigInteger.class,
              text(pack(INT_ID, 0, 0, 0))
                  .<BigInteger, String>as(BigInteger.class, Object::toString, BigInteger::new)),
          Map.entry(
              LocalDate.class,
              integer(DATE_ID, 8, 0)
                  .as(LocalDate.class, LocalDate::toEpochDay, LocalDate::ofEpochDay)),
          Map.entry(
              UUID.class,
              bytes(pack(UUID_ID, 16, 0, 0)).as(UUID.class, Type::bytesOf, Type::uuidOf)));

  // In microseconds, and then in nanoseconds, which reach only from 1678 to 2261.
  private static final Type[] INSTANTS = {instants(INSTANT_ID, 6), instants(INSTANT_ID, 9)};
  private static final Type[] LOCAL_TIMES = {localTimes(6), localTimes(9)};

  /** The four fields of the ff_type, in 16 bits each from the lowest. */
  final long packed;

  private final Function<Object, byte[]> encoder;
  private final Decoder decoder;

  private interface Decoder {
    Object decode(byte[] data, int start, int end);
  }

  private Type(long packed, Function<Object, byte[]> encoder, Decoder decoder) {
    this.packed = packed;
    this.encoder = encoder;
    this.decoder = decoder;
  }

  /** The type of an object that comes with no schema. */
  public static Type of(Object value) {
    if (value instanceof String) {
      return STRING;
    } else if (value instanceof Instant) {
      return INSTANTS[((Instant) value).getNano() % 1000 == 0 ? 0 : 1];
    } else if (value instanceof LocalDateTime) {
      return LOCAL_TIMES[((LocalDateTime) value).getNano() % 1000 == 0 ? 0 : 1];
    }
    Type type = BY_CLASS.get(value.getClass());
    if (type == null) {
      throw new FfpermException("no format takes a " + value.getClass().getTypeName());
    }
    return type;
  }

  /** SQL's DECIMAL(precision, scale), in a BigDecimal. */
  public static Type decimal(int precision, int scale) {
    return text(pack(DECIMAL_ID, 0, scale, precision))
        .<BigDecimal, String>as(BigDecimal.class, Object::toString, BigDecimal::new);
  }

  /** Units of 10^-scale seconds since 1970, in a Long. */
  public static Type timestamp(int scale, boolean hasZone) {
    return integer(hasZone ? INSTANT_ID : TIMESTAMP_ID, 8, scale);
  }

  /** The same ff_type in objects of another class. U must be the class of this type's objects. */
  @SuppressWarnings("unchecked")
  public <T, U> Type as(Class<T> holder, Function<T, U> unwrap, Function<U, T> wrap) {
    return new Type(
        packed,
        value -> encode(unwrap.apply(holder.cast(value))),
        (data, start, end) -> wrap.apply((U) decode(data, start, end)));
  }

  boolean isText() {
    return packed == UTF8.packed;
  }

  byte[] encode(Object value) {
    return encoder.apply(value);
  }

  Object decode(byte[] data, int start, int end) {
    return decoder.decode(data, start, end);
  }

  private Type narrowed(Function<Number, Number> narrow) {
    return as(Number.class, number -> number, narrow);
  }

  private static long pack(long id, long width, long scale, long precision) {
    if ((scale | precision) >>> 16 != 0) {
      throw new FfpermException("a decimal's scale and precision must be from 0 to 65,535");
    }
    return id | width << 16 | scale << 32 | precision << 48;
  }

  private static Type bytes(long packed) {
    return new Type(packed, value -> (byte[]) value, Arrays::copyOfRange);
  }

  private static Type text(long packed) {
    return new Type(
        packed,
        value -> Utf8.encode((String) value),
        (data, start, end) -> new String(data, start, end - start, UTF_8));
  }

  /** Takes any Number that fits the width, and gives a Long whose low bytes are the value. */
  private static Type integer(int id, int width, int scale) {
    return new Type(
        pack(id, width, scale, 0),
        value -> {
          long number = ((Number) value).longValue();
          return Arrays.copyOf(
              ByteBuffer.allocate(8).order(LITTLE_ENDIAN).putLong(number).array(), width);
        },
        (data, start, end) ->
            ByteBuffer.allocate(8).order(LITTLE_ENDIAN).put(data, start, width).getLong(0));
  }

  private static Type instants(int id, int scale) {
    long perSecond = BigInteger.TEN.pow(scale).longValue();
    long nanos = 1_000_000_000 / perSecond;
    return integer(id, 8, scale)
        .as(
            Instant.class,
            time -> {
              try {
                return Math.addExact(
                    Math.multiplyExact(time.getEpochSecond(), perSecond), time.getNano() / nanos);
              } catch (ArithmeticException e) {
                throw new FfpermException("a time is too far from 1970 for its precision");
              }
            },
            units -> Instant.ofEpochSecond(units / perSecond, units % perSecond * nanos));
  }

  private static Type localTimes(int scale) {
    return instants(TIMESTAMP_ID, scale)
        .as(
            LocalDateTime.class,
            time -> time.toInstant(ZoneOffset.UTC),
            time -> LocalDateTime.ofInstant(time, ZoneOffset.UTC));
  }

  private static byte[] bytesOf(UUID id) {
    return ByteBuffer.allocate(16)
        .putLong(id.getMostSignificantBits())
        .putLong(id.getLeastSignificantBits())
        .array();
  }

  private static UUID uuidOf(byte[] bytes) {
    ByteBuffer halves = ByteBuffer.wrap(bytes);
    return new UUID(halves.getLong(), halves.getLong());
  }
}
