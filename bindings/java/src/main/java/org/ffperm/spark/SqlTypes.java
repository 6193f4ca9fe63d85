package org.ffperm.spark;

import java.math.BigDecimal;
import java.util.Map;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.unsafe.types.UTF8String;
import org.ffperm.internal.Type;

/** The library's types for Spark's internal values, which no setting affects. */
final class SqlTypes {
  private static final Type STRING =
      Type.UTF8.<UTF8String, byte[]>as(
          UTF8String.class, UTF8String::getBytes, UTF8String::fromBytes);

  private static final Map<DataType, Type> PLAIN =
      Map.of(
          DataTypes.BinaryType, Type.BINARY,
          DataTypes.ByteType, Type.BYTE,
          DataTypes.ShortType, Type.SHORT,
          DataTypes.IntegerType, Type.INT,
          DataTypes.LongType, Type.LONG,
          DataTypes.FloatType, Type.FLOAT,
          DataTypes.DoubleType, Type.DOUBLE,
          DataTypes.DateType, Type.DAYS,
          DataTypes.TimestampType, Type.timestamp(6, true),
          DataTypes.TimestampNTZType, Type.timestamp(6, false));

  private SqlTypes() {}

  /** Null if the library has no such type. */
  static Type of(DataType type) {
    if (type instanceof StringType) { // in any collation
      return STRING;
    } else if (type instanceof DecimalType) {
      int precision = ((DecimalType) type).precision();
      int scale = ((DecimalType) type).scale();
      return Type.decimal(precision, scale)
          .<Decimal, BigDecimal>as(
              Decimal.class,
              Decimal::toJavaBigDecimal,
              number -> Decimal.apply(number.setScale(scale), precision, scale));
    }
    return PLAIN.get(type);
  }
}
