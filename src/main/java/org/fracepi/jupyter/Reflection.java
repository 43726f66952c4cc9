package org.fracepi.jupyter;

/** Reaches the parts of JJava that are not in its one published artifact, or not public. */
final class Reflection {
  private Reflection() {}

  static Object create(String className, Object... arguments) {
    try {
      return Class.forName(className).getConstructors()[0].newInstance(arguments);
    } catch (ReflectiveOperationException e) {
      throw mismatch(e);
    }
  }

  /** Calls the public method of that name; a static one if the target is a class name. */
  static Object call(Object target, String name, Object... arguments) {
    try {
      Class<?> type =
          target instanceof String className ? Class.forName(className) : target.getClass();
      for (var method : type.getMethods()) {
        if (method.getName().equals(name) && method.getParameterCount() == arguments.length) {
          return method.invoke(target, arguments);
        }
      }
      throw new NoSuchMethodException(name);
    } catch (ReflectiveOperationException e) {
      throw mismatch(e);
    }
  }

  /** Calls a method of any access that a class declares, and lets its own exceptions through. */
  static Object invoke(Class<?> owner, String name, Object target, Object... arguments) {
    try {
      for (var method : owner.getDeclaredMethods()) {
        if (method.getName().equals(name) && method.getParameterCount() == arguments.length) {
          method.setAccessible(true);
          return method.invoke(target, arguments);
        }
      }
      throw new NoSuchMethodException(name);
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException own ? own : mismatch(e);
    }
  }

  static Object read(Class<?> owner, String field, Object target) {
    try {
      return open(owner, field).get(target);
    } catch (ReflectiveOperationException e) {
      throw mismatch(e);
    }
  }

  static void write(Class<?> owner, String field, Object target, Object value) {
    try {
      open(owner, field).set(target, value);
    } catch (ReflectiveOperationException e) {
      throw mismatch(e);
    }
  }

  private static java.lang.reflect.Field open(Class<?> owner, String name)
      throws NoSuchFieldException {
    var field = owner.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }

  private static IllegalStateException mismatch(ReflectiveOperationException e) {
    return new IllegalStateException(
        "This JJava is not the version that fracepi pins (" + e + "). Install the kernel again.",
        e);
  }
}
