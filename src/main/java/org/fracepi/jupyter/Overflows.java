package org.fracepi.jupyter;

import java.util.Map;
import org.fracepi.jupyter.internal.source.SourceText;
import org.fracepi.support.Numbers;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * A cell's arithmetic on whole numbers. Each method gives what Java's operator gives, and warns of
 * a snippet's first overflow. Called only by the code of cells.
 *
 * @hidden
 */
public final class Overflows {
  private static final Map<Integer, String> CALLS =
      Map.of(
          Opcodes.IADD, "plus (II)I",
          Opcodes.ISUB, "minus (II)I",
          Opcodes.IMUL, "times (II)I",
          Opcodes.LADD, "plus (JJ)J",
          Opcodes.LSUB, "minus (JJ)J",
          Opcodes.LMUL, "times (JJ)J",
          Opcodes.D2I, "whole (D)I");

  private static volatile boolean watches;
  private static volatile boolean hasWarned;

  private Overflows() {}

  /** Takes the snippet that is compiled and run next. */
  static void expect(String source) {
    watches = !SourceText.worksOnBits(source);
    hasWarned = false;
  }

  /** Passes a method on with calls to this class for its operators. The stack is used as before. */
  static MethodVisitor watching(MethodVisitor next) {
    return new MethodVisitor(Opcodes.ASM9, next) {
      @Override
      public void visitInsn(int opcode) {
        String call = CALLS.get(opcode);
        if (watches && call != null) {
          String[] parts = call.split(" ", 2);
          String owner = Overflows.class.getName().replace('.', '/');
          visitMethodInsn(Opcodes.INVOKESTATIC, owner, parts[0], parts[1], false);
        } else {
          super.visitInsn(opcode);
        }
      }
    };
  }

  /** Returns a + b. */
  public static int plus(int a, int b) {
    return (int) checked(a, '+', b, a + b, (long) a + b != a + b);
  }

  /** Returns a + b. */
  public static long plus(long a, long b) {
    return checked(a, '+', b, a + b, ((a ^ (a + b)) & (b ^ (a + b))) < 0);
  }

  /** Returns a - b. */
  public static int minus(int a, int b) {
    return (int) checked(a, '-', b, a - b, (long) a - b != a - b);
  }

  /** Returns a - b. */
  public static long minus(long a, long b) {
    return checked(a, '-', b, a - b, ((a ^ b) & (a ^ (a - b))) < 0);
  }

  /** Returns a * b. */
  public static int times(int a, int b) {
    long exact = (long) a * b;
    int result = a * b;
    return (int) checked(a, '*', b, result, exact != result);
  }

  /** Returns a * b. */
  public static long times(long a, long b) {
    return checked(a, '*', b, a * b, Math.multiplyHigh(a, b) != (a * b) >> 63);
  }

  /** Returns (int) x. */
  public static int whole(double x) {
    if (Math.abs(x - (int) x) >= 1 && !hasWarned) {
      warn(Numbers.format(x) + " became " + (int) x, "");
    }
    return (int) x;
  }

  private static long checked(long a, char sign, long b, long result, boolean overflows) {
    if (overflows && !hasWarned) {
      warn(
          "%d %c %d gave %d".formatted(a, sign, b, result),
          ", or write %d.0 %c %d".formatted(a, sign, b));
    }
    return result;
  }

  private static void warn(String what, String alternative) {
    hasWarned = true;
    System.err.println(
        "Warning: "
            + what
            + ", because whole numbers overflow in Java. Declare the variable as double"
            + alternative
            + ".");
  }
}
