package org.fracepi.jupyter;

import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.util.stream.IntStream;

/** Reaches the parts of JJava that are not in its one published artifact, or not public. */
final class Reflection {
  private Reflection() {}

  static Object create(String className, Object... arguments) {
    try {
      for (var constructor : Class.forName(className).getDeclaredConstructors()) {
        if (takes(constructor, arguments)) {
          constructor.setAccessible(true);
          return constructor.newInstance(arguments);
        }
      }
      throw new NoSuchMethodException(className);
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
        if (method.getName().equals(name) && takes(method, arguments)) {
          return method.invoke(target, arguments);
        }
      }
      throw new NoSuchMethodException(name);
    } catch (ReflectiveOperationException e) {
      throw mismatch(e);
    }
  }

  /** Calls a method of any access that a class has, and lets its own exceptions through. */
  static Object invoke(Class<?> owner, String name, Object target, Object... arguments) {
    try {
      for (Class<?> type = owner; type != null; type = type.getSuperclass()) {
        for (var method : type.getDeclaredMethods()) {
          if (method.getName().equals(name) && takes(method, arguments)) {
            method.setAccessible(true);
            return method.invoke(target, arguments);
          }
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

  /** Refuses a final field, as Java is going to (JEP 500). */
  static void write(Class<?> owner, String field, Object target, Object value) {
    try {
      var opened = open(owner, field);
      if (Modifier.isFinal(opened.getModifiers())) {
        throw new IllegalAccessException(field + " is final");
      }
      opened.set(target, value);
    } catch (ReflectiveOperationException e) {
      throw mismatch(e);
    }
  }

  private static boolean takes(Executable callee, Object... arguments) {
    Class<?>[] types = callee.getParameterTypes();
    return types.length == arguments.length
        && IntStream.range(0, types.length)
            .allMatch(
                k ->
                    types[k].isPrimitive()
                        || arguments[k] == null
                        || types[k].isInstance(arguments[k]));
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
