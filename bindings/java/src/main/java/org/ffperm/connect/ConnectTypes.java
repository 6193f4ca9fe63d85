package org.ffperm.connect;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Map;
import org.apache.kafka.connect.data.Date;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Time;
import org.apache.kafka.connect.data.Timestamp;
import org.ffperm.FfpermException;
import org.ffperm.internal.Type;

/** The library's types for Connect's schemas, and for the logical types that Debezium adds. */
final class ConnectTypes {
  private static final String VARIABLE_DECIMAL = "io.debezium.data.VariableScaleDecimal";
  private static final String PRECISION = "connect.decimal.precision";

  private static final Map<String, Type> BY_NAME =
      Map.ofEntries(
          Map.entry(
              Date.LOGICAL_NAME,
              Type.DAYS.<java.util.Date, Integer>as(
                  java.util.Date.class,
                  day -> Date.fromLogical(Date.SCHEMA, day),
                  days -> Date.toLogical(Date.SCHEMA, days))),
          Map.entry(
              Timestamp.LOGICAL_NAME,
              Type.timestamp(3, false)
                  .<java.util.Date, Long>as(
                      java.util.Date.class, java.util.Date::getTime, java.util.Date::new)),
          Map.entry("io.debezium.time.Date", Type.DAYS),
          Map.entry("io.debezium.time.Timestamp", Type.timestamp(3, false)),
          Map.entry("io.debezium.time.MicroTimestamp", Type.timestamp(6, false)),
          Map.entry("io.debezium.time.NanoTimestamp", Type.timestamp(9, false)));

  private static final Map<Schema.Type, Type> PLAIN =
      Map.of(
          Schema.Type.STRING, Type.STRING,
          Schema.Type.INT8, Type.BYTE,
          Schema.Type.INT16, Type.SHORT,
          Schema.Type.INT32, Type.INT,
          Schema.Type.INT64, Type.LONG,
          Schema.Type.FLOAT32, Type.FLOAT,
          Schema.Type.FLOAT64, Type.DOUBLE);

  private ConnectTypes() {}

  /** The type of a value that is not null, and that may have no schema. */
  static Type of(Schema schema, Object value) {
    return schema == null ? Type.of(value) : of(schema);
  }

  static Type of(Schema schema) {
    String name = schema.name() == null ? "" : schema.name();
    if (name.equals(Decimal.LOGICAL_NAME)) {
      return decimal(schema.parameters());
    } else if (name.equals(VARIABLE_DECIMAL)) {
      return variableDecimal(schema);
    }
    Type type = BY_NAME.getOrDefault(name, PLAIN.get(schema.type()));
    if (type == null || name.equals(Time.LOGICAL_NAME)) {
      throw new FfpermException(
          "no format takes the type " + (name.isEmpty() ? schema.type().getName() : name));
    }
    return type;
  }

  /** Connect's converters insist on the schema's scale. */
  private static Type decimal(Map<String, String> parameters) {
    int scale = Integer.parseInt(parameters.get(Decimal.SCALE_FIELD));
    int precision = Integer.parseInt(parameters.getOrDefault(PRECISION, "0"));
    Type type = 0 <= scale && scale <= precision ? Type.decimal(precision, scale) : Type.DECIMAL;
    return type.<BigDecimal, BigDecimal>as(
        BigDecimal.class,
        number -> number,
        token -> {
          if (token.stripTrailingZeros().scale() > scale) {
            throw new FfpermException("the format has more decimals than the schema");
          }
          return token.setScale(scale);
        });
  }

  private static Type variableDecimal(Schema schema) {
    return Type.DECIMAL.<Struct, BigDecimal>as(
        Struct.class,
        parts -> new BigDecimal(new BigInteger(parts.getBytes("value")), parts.getInt32("scale")),
        number ->
            new Struct(schema)
                .put("scale", number.scale())
                .put("value", number.unscaledValue().toByteArray()));
  }
}
