package org.fracepi.release;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;

/** What a program can rely on in a class or the command line, as lines of text. */
final class Surface {
  private Surface() {}

  /** One line for each promise, so that an addition changes no line. */
  static Set<String> of(Class<?> type) {
    return of(type, member -> true);
  }

  static Set<String> of(Class<?> type, Predicate<Member> promised) {
    Set<String> lines = new TreeSet<>();
    if (!Modifier.isPublic(type.getModifiers())) {
      return lines;
    }
    lines.add(type.isInterface() ? "interface" : type.isRecord() ? "record" : "class");
    if (!Modifier.isFinal(type.getModifiers()) && !type.isSealed()) {
      lines.add("open to extension");
    }
    supertypes(type).forEach(parent -> lines.add("is a " + parent.getTypeName()));
    Stream.<Member[]>of(type.getConstructors(), type.getMethods(), type.getFields())
        .flatMap(Arrays::stream)
        .filter(member -> !member.isSynthetic() && promised.test(member))
        .filter(member -> member.getDeclaringClass().getName().startsWith("org.fracepi"))
        .map(Surface::describe)
        .filter(line -> !line.matches(".* (toString|hashCode|equals)\\(.*"))
        .forEach(lines::add);
    if (type.isInterface() && !type.isSealed()) {
      // One more abstract method would break every lambda and implementation.
      lines.add(
          "must implement "
              + Arrays.stream(type.getMethods())
                  .filter(method -> Modifier.isAbstract(method.getModifiers()))
                  .map(Method::getName)
                  .sorted()
                  .toList());
    }
    return lines.stream()
        .map(line -> line.replaceAll("\\b(java\\.(lang|util)|org\\.fracepi)\\.", ""))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** One line for each command, flag and argument, with how many values it takes. */
  static Stream<String> of(CommandLine command) {
    var spec = command.getCommandSpec();
    Stream<String> own =
        Stream.concat(
            spec.options().stream()
                .flatMap(
                    flag -> Arrays.stream(flag.names()).map(name -> name + " " + flag.arity())),
            spec.positionalParameters().stream()
                .map(each -> each.paramLabel() + " " + each.arity()));
    return Stream.concat(
        own.map(line -> spec.qualifiedName() + " " + line),
        command.getSubcommands().values().stream().flatMap(Surface::of));
  }

  /** A member as its source names it, such as "Model.caputo[String]". */
  static String key(Member member) {
    String owner = member.getDeclaringClass().getSimpleName() + ".";
    return member instanceof Executable call
        ? owner
            + (call instanceof Method ? call.getName() : "<init>")
            + Stream.of(call.getParameterTypes()).map(Class::getSimpleName).toList()
        : owner + member.getName();
  }

  private static Stream<Class<?>> supertypes(Class<?> type) {
    return Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .filter(parent -> !List.of(Object.class, Record.class, Enum.class).contains(parent))
        .flatMap(parent -> Stream.concat(Stream.of(parent), supertypes(parent)))
        .filter(parent -> Modifier.isPublic(parent.getModifiers()));
  }

  private static String describe(Member member) {
    String start = Modifier.isStatic(member.getModifiers()) ? "static " : "";
    if (member instanceof Field field) {
      return start + field.getGenericType().getTypeName() + " " + field.getName();
    }
    Executable call = (Executable) member;
    return start
        + (call instanceof Method method
            ? method.getGenericReturnType().getTypeName() + " " + method.getName()
            : "new")
        + "("
        + names(call.getGenericParameterTypes())
        + (call.isVarArgs() ? "...)" : ")")
        + (call.getExceptionTypes().length == 0
            ? ""
            : " throws " + names(call.getExceptionTypes()));
  }

  private static String names(Type[] types) {
    return Arrays.stream(types).map(Type::getTypeName).collect(Collectors.joining(", "));
  }
}
