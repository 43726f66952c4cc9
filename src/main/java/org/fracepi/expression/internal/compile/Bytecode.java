package org.fracepi.expression.internal.compile;

import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.List;
import org.fracepi.expression.Operator;
import org.fracepi.expression.Special;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Turns a short tape into a hidden class. No text of the user's goes into it. */
public final class Bytecode {
  /** Straight-line code that computes results from the time and a state. */
  public interface Routine {
    void run(double t, double[] state, double[] fixed, double[] results);
  }

  /** The JIT compiler leaves methods above 8000 bytes alone. */
  private static final int MOST_STEPS = 350;

  private static final String OPERATOR = Type.getInternalName(Operator.class);
  private static final int TIME = 1;
  private static final int STATE = 3;
  private static final int FIXED = 4;
  private static final int RESULTS = 5;

  private final Tape tape;
  private final int[] operations;
  private final List<Integer> results;

  private Bytecode(Tape tape, List<Integer> results) {
    this.tape = tape;
    this.results = results;
    operations = tape.operationsFor(results);
  }

  /** Returns whether the code would be short enough to be fast. */
  public static boolean fits(Tape tape, List<Integer> results) {
    return tape.operationsFor(results).length + results.size() <= MOST_STEPS;
  }

  /** Returns the code for some cells. */
  public static Routine compile(Tape tape, List<Integer> results) {
    return new Bytecode(tape, results).define();
  }

  private Routine define() {
    ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.visit(
        Opcodes.V17,
        Opcodes.ACC_FINAL,
        Type.getInternalName(Bytecode.class) + "$Generated",
        null,
        "java/lang/Object",
        new String[] {Type.getInternalName(Routine.class)});
    MethodVisitor constructor = type.visitMethod(0, "<init>", "()V", null, null);
    constructor.visitVarInsn(Opcodes.ALOAD, 0);
    constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
    finish(constructor);
    MethodVisitor run = type.visitMethod(Opcodes.ACC_PUBLIC, "run", "(D[D[D[D)V", null, null);
    for (int i = 0; i < operations.length; i++) {
      Tape.Cell cell = tape.cell(operations[i]);
      if (cell.source() == Tape.Source.SPECIAL) {
        special(run, cell);
      } else {
        operate(run, cell);
      }
      run.visitVarInsn(Opcodes.DSTORE, local(i));
    }
    for (int i = 0; i < results.size(); i++) {
      element(run, RESULTS, i);
      load(run, results.get(i));
      run.visitInsn(Opcodes.DASTORE);
    }
    finish(run);
    try {
      Class<?> loaded =
          MethodHandles.lookup().defineHiddenClass(type.toByteArray(), true).lookupClass();
      return (Routine) loaded.getDeclaredConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot load the compiled model", e);
    }
  }

  private void special(MethodVisitor code, Tape.Cell cell) {
    String type = Type.getInternalName(Special.class);
    code.visitFieldInsn(Opcodes.GETSTATIC, type, cell.special().name(), "L" + type + ";");
    load(code, cell.a());
    load(code, cell.b());
    load(code, cell.c());
    code.visitMethodInsn(Opcodes.INVOKEVIRTUAL, type, "at", "(DDD)D", false);
  }

  private void operate(MethodVisitor code, Tape.Cell cell) {
    load(code, cell.a());
    String name = cell.operator().functionName();
    switch (cell.operator()) {
      case ADD -> arithmetic(code, cell, Opcodes.DADD);
      case SUBTRACT -> arithmetic(code, cell, Opcodes.DSUB);
      case MULTIPLY -> arithmetic(code, cell, Opcodes.DMUL);
      case DIVIDE -> arithmetic(code, cell, Opcodes.DDIV);
      case NEGATE -> code.visitInsn(Opcodes.DNEG);
      case POWER -> binary(code, cell, "java/lang/Math", "pow");
      case MIN, MAX -> binary(code, cell, "java/lang/Math", name);
      case SCALE -> binary(code, cell, OPERATOR, name);
      case STEP -> code.visitMethodInsn(Opcodes.INVOKESTATIC, OPERATOR, name, "(D)D", false);
      default -> code.visitMethodInsn(Opcodes.INVOKESTATIC, "java/lang/Math", name, "(D)D", false);
    }
  }

  private void arithmetic(MethodVisitor code, Tape.Cell cell, int opcode) {
    load(code, cell.b());
    code.visitInsn(opcode);
  }

  private void binary(MethodVisitor code, Tape.Cell cell, String owner, String name) {
    load(code, cell.b());
    code.visitMethodInsn(Opcodes.INVOKESTATIC, owner, name, "(DD)D", false);
  }

  private void load(MethodVisitor code, int number) {
    Tape.Cell cell = tape.cell(number);
    if (!tape.varies(number)) {
      loadElement(code, FIXED, number);
    } else if (cell.source() == Tape.Source.TIME) {
      code.visitVarInsn(Opcodes.DLOAD, TIME);
    } else if (cell.source() == Tape.Source.STATE) {
      loadElement(code, STATE, cell.a());
    } else {
      code.visitVarInsn(Opcodes.DLOAD, local(Arrays.binarySearch(operations, number)));
    }
  }

  private static int local(int operation) {
    return RESULTS + 1 + 2 * operation;
  }

  private static void loadElement(MethodVisitor code, int array, int index) {
    element(code, array, index);
    code.visitInsn(Opcodes.DALOAD);
  }

  private static void element(MethodVisitor code, int array, int index) {
    code.visitVarInsn(Opcodes.ALOAD, array);
    code.visitLdcInsn(index);
  }

  private static void finish(MethodVisitor code) {
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
  }
}
