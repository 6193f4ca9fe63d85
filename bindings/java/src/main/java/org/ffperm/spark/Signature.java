package org.ffperm.spark;

import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import org.apache.spark.sql.connector.catalog.functions.BoundFunction;
import org.apache.spark.sql.connector.catalog.functions.UnboundFunction;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;

/** The functions and their parameters, which are those of the PostgreSQL extension. */
enum Signature {
  ENCRYPT,
  DECRYPT,
  REKEY,
  TO_CODE,
  FROM_CODE;

  /** In the order of rekey's. The other functions lack those that start with TO_. */
  enum Parameter {
    VALUE,
    FORMAT,
    SECRET,
    TO_SECRET,
    TWEAK,
    M,
    MISSING,
    ERRORS,
    TO_FORMAT,
    TO_TWEAK;

    String sqlName() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private static final List<DataType> INTEGERS =
      List.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);

  String sqlName() {
    return name().toLowerCase(Locale.ROOT);
  }

  List<Parameter> parameters() {
    return this == REKEY
        ? List.of(Parameter.values())
        : List.of(
            Parameter.VALUE,
            Parameter.FORMAT,
            Parameter.SECRET,
            Parameter.TWEAK,
            Parameter.M,
            Parameter.MISSING,
            Parameter.ERRORS);
  }

  UnboundFunction with(TreeMap<String, SecretFile> secrets) {
    return new UnboundFunction() {
      @Override
      public String name() {
        return sqlName();
      }

      @Override
      public String description() {
        return usage();
      }

      @Override
      public BoundFunction bind(StructType arguments) {
        List<Parameter> parameters = parameters();
        if (arguments.size() < required() || arguments.size() > parameters.size()) {
          throw new UnsupportedOperationException("the function is " + usage());
        }
        DataType[] types = new DataType[arguments.size()];
        for (int i = 0; i < types.length; i++) {
          types[i] = accepted(parameters.get(i), arguments.fields()[i].dataType());
        }
        return new Conversion(Signature.this, types, secrets);
      }
    };
  }

  private int required() {
    return parameters().indexOf(Parameter.TWEAK);
  }

  private String usage() {
    StringBuilder text = new StringBuilder(sqlName() + "(");
    List<Parameter> parameters = parameters();
    for (int i = 0; i < parameters.size(); i++) {
      text.append(i == 0 ? "" : i < required() ? ", " : "[, ").append(parameters.get(i).sqlName());
    }
    return text + "]".repeat(parameters.size() - required()) + ")";
  }

  /** The type that Spark casts an argument to. No cast is asked for that depends on a setting. */
  private DataType accepted(Parameter parameter, DataType given) {
    boolean isNull = given instanceof NullType;
    if (parameter == Parameter.M || parameter == Parameter.VALUE && this == TO_CODE) {
      require(isNull || INTEGERS.contains(given), parameter, "an integer");
      return DataTypes.LongType;
    } else if (parameter == Parameter.MISSING) {
      DataType strings = DataTypes.createArrayType(DataTypes.StringType);
      DataType empty = DataTypes.createArrayType(DataTypes.NullType);
      require(given.sameType(strings) || given.sameType(empty), parameter, "an array of strings");
      return strings;
    } else if (isNull) {
      boolean isTweak = parameter == Parameter.TWEAK || parameter == Parameter.TO_TWEAK;
      require(!isTweak, parameter, "a value, or '' for none, and not NULL");
      return DataTypes.StringType;
    } else if (parameter == Parameter.TWEAK
        || parameter == Parameter.TO_TWEAK
        || parameter == Parameter.VALUE && this != FROM_CODE) {
      require(SqlTypes.of(given) != null, parameter, "a string, number, date or timestamp");
      return given;
    }
    require(given instanceof StringType, parameter, "a string");
    return given;
  }

  private void require(boolean holds, Parameter parameter, String what) {
    if (!holds) {
      throw new UnsupportedOperationException(
          String.format("in %s, %s must be %s", usage(), parameter.sqlName(), what));
    }
  }
}
