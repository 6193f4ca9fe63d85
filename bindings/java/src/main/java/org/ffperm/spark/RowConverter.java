package org.ffperm.spark;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.unsafe.types.UTF8String;
import org.ffperm.FfpermException;
import org.ffperm.internal.NativeCipher;
import org.ffperm.internal.Type;
import org.ffperm.spark.Signature.Parameter;

/** Evaluates one function call expression for each row. Any argument may be a column. */
final class RowConverter implements AutoCloseable {
  private static final UTF8String RAISE = UTF8String.fromString("raise");
  private static final UTF8String NULL = UTF8String.fromString("null");

  private final Signature signature;
  private final DataType[] sqlTypes;
  private final Type[] types;
  private final Type resultType;
  private final Ciphers decrypting;
  private final Ciphers encrypting;

  /** Where each Parameter is among the arguments, or -1 if the call has none. */
  private final int[] places;

  RowConverter(
      Signature signature, DataType[] sqlTypes, DataType result, Map<String, SecretFile> secrets) {
    this.signature = signature;
    this.sqlTypes = sqlTypes;
    types = Arrays.stream(sqlTypes).map(SqlTypes::of).toArray(Type[]::new);
    resultType = SqlTypes.of(result);
    decrypting = new Ciphers(secrets, cipher -> cipher.checkTypes(true, types[0], resultType));
    encrypting = new Ciphers(secrets, cipher -> cipher.checkTypes(false, types[0], resultType));
    List<Parameter> given = signature.parameters().subList(0, sqlTypes.length);
    places = Arrays.stream(Parameter.values()).mapToInt(given::indexOf).toArray();
  }

  Object convert(InternalRow row) {
    if (row.isNullAt(0)) {
      return null;
    }
    long m = has(Parameter.M) ? (Long) argument(row, Parameter.M) : 1;
    boolean nullOnError = nullOnError(row);
    boolean decrypts = signature != Signature.ENCRYPT && signature != Signature.TO_CODE;
    NativeCipher first =
        cipher(decrypts ? decrypting : encrypting, row, Parameter.FORMAT, Parameter.SECRET);
    NativeCipher second =
        signature == Signature.REKEY
            ? cipher(
                encrypting,
                row,
                givenOr(row, Parameter.TO_FORMAT, Parameter.FORMAT),
                Parameter.TO_SECRET)
            : null;
    try {
      Object value = argument(row, Parameter.VALUE);
      Object result = apply(first, decrypts, value, m, row, Parameter.TWEAK);
      Parameter tweak = has(Parameter.TO_TWEAK) ? Parameter.TO_TWEAK : Parameter.TWEAK;
      return second == null ? result : apply(second, false, result, m, row, tweak);
    } catch (FfpermException refused) {
      if (nullOnError) {
        return null;
      }
      throw refused;
    }
  }

  @Override
  public void close() {
    decrypting.close();
    encrypting.close();
  }

  private Object apply(
      NativeCipher cipher, boolean undo, Object value, long m, InternalRow row, Parameter tweak) {
    Type tweakType = has(tweak) ? types[places[tweak.ordinal()]] : null;
    Object tweakValue = has(tweak) ? argument(row, tweak) : null;
    if (UTF8String.EMPTY_UTF8.equals(value) && signature != Signature.FROM_CODE) {
      return value; // no format takes it, and it passes as in PostgreSQL
    }
    return cipher.convert(undo, types[0], value, m, tweakType, tweakValue, resultType);
  }

  private NativeCipher cipher(Ciphers cache, InternalRow row, Parameter format, Parameter secret) {
    return cache.get(
        (UTF8String) argument(row, format),
        (UTF8String) argument(row, secret),
        has(Parameter.MISSING) ? (ArrayData) argument(row, Parameter.MISSING) : null);
  }

  private boolean nullOnError(InternalRow row) {
    Object errors = has(Parameter.ERRORS) ? argument(row, Parameter.ERRORS) : RAISE;
    if (errors != RAISE && !RAISE.equals(errors) && !NULL.equals(errors)) {
      throw new FfpermException("errors must be 'raise' or 'null'");
    }
    return NULL.equals(errors);
  }

  private boolean has(Parameter parameter) {
    return places[parameter.ordinal()] >= 0;
  }

  private Parameter givenOr(InternalRow row, Parameter wanted, Parameter otherwise) {
    return has(wanted) && !row.isNullAt(places[wanted.ordinal()]) ? wanted : otherwise;
  }

  private Object argument(InternalRow row, Parameter parameter) {
    int place = places[parameter.ordinal()];
    if (row.isNullAt(place)) {
      throw new FfpermException(parameter.sqlName() + " must not be NULL");
    }
    return row.get(place, sqlTypes[place]);
  }
}
