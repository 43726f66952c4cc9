package org.fracepi.solver.internal.linear;

import java.util.Arrays;
import java.util.BitSet;
import org.fracepi.support.Interrupts;

/**
 * An order in which to eliminate the unknowns of a sparse matrix, and where its LU factors then
 * have entries. The next pivot is the diagonal entry that fills in least (Markowitz's rule).
 */
public final class PivotOrder {
  /** The rows, in the order of elimination. */
  public final int[] order;

  /** The column of each entry of the factors, row after row. */
  public final int[] column;

  /** Where each row begins: with its part of L, in the order of elimination. */
  public final int[] start;

  /** Where each row has its diagonal, which its part of U follows. */
  public final int[] pivot;

  /** Where each row has ended. */
  public final int[] end;

  /** The number of entries in the factors. */
  public final int entries;

  /** The multiplications that one factorisation takes. */
  public final long work;

  private PivotOrder(int[] order, int[][] lower, int[][] upper) {
    this.order = order;
    start = new int[order.length];
    pivot = new int[order.length];
    end = new int[order.length];
    int count = 0;
    long products = 0;
    for (int i : order) {
      start[i] = count;
      pivot[i] = count + lower[i].length;
      end[i] = pivot[i] + 1 + upper[i].length;
      count = end[i];
      for (int k : lower[i]) {
        products += upper[k].length + 1;
      }
    }
    entries = count;
    work = products;
    column = new int[count];
    for (int i : order) {
      System.arraycopy(lower[i], 0, column, start[i], lower[i].length);
      column[pivot[i]] = i;
      System.arraycopy(upper[i], 0, column, pivot[i] + 1, upper[i].length);
    }
  }

  /** The elimination of a matrix with a full diagonal, and the given columns in each row. */
  public static PivotOrder of(BitSet[] pattern) {
    int size = pattern.length;
    BitSet[] rows = new BitSet[size];
    BitSet[] columns = new BitSet[size];
    Arrays.setAll(columns, j -> new BitSet(size));
    for (int i = 0; i < size; i++) {
      rows[i] = (BitSet) pattern[i].clone();
      rows[i].clear(i);
      for (int j : members(rows[i])) {
        columns[j].set(i);
      }
    }
    int[] fill = new int[size];
    Arrays.setAll(fill, i -> rows[i].cardinality() * columns[i].cardinality());
    int[] order = new int[size];
    int[][] below = new int[size][];
    int[][] upper = new int[size][];
    for (int place = 0; place < size; place++) {
      Interrupts.check();
      int pivot = 0;
      for (int i = 1; i < size; i++) {
        pivot = fill[i] < fill[pivot] ? i : pivot;
      }
      order[place] = pivot;
      fill[pivot] = Integer.MAX_VALUE;
      below[pivot] = members(columns[pivot]);
      upper[pivot] = members(rows[pivot]);
      merge(rows, below[pivot], pivot);
      merge(columns, upper[pivot], pivot);
      for (int[] touched : new int[][] {below[pivot], upper[pivot]}) {
        for (int i : touched) {
          fill[i] = rows[i].cardinality() * columns[i].cardinality();
        }
      }
    }
    return new PivotOrder(order, byRows(order, below), upper);
  }

  /** The elimination of the matrix in which each entry has become a full block. */
  public PivotOrder inBlocks(int width) {
    int[][] blockLower = new int[order.length * width][];
    int[][] blockUpper = new int[order.length * width][];
    for (int row = 0; row < blockLower.length; row++) {
      int i = row / width;
      int[] lower = Arrays.copyOfRange(column, start[i], pivot[i]);
      int[] upper = Arrays.copyOfRange(column, pivot[i] + 1, end[i]);
      blockLower[row] = spread(lower, width, i * width, row);
      blockUpper[row] = spread(upper, width, row + 1, (i + 1) * width);
    }
    return new PivotOrder(spread(order, width, 0, 0), blockLower, blockUpper);
  }

  /** The members of some blocks, followed by a range. */
  private static int[] spread(int[] blocks, int width, int from, int to) {
    int count = blocks.length * width;
    int[] all = new int[count + to - from];
    Arrays.setAll(all, k -> k < count ? blocks[k / width] * width + k % width : from + k - count);
    return all;
  }

  private static void merge(BitSet[] lines, int[] crossing, int pivot) {
    for (int i : crossing) {
      lines[i].or(lines[pivot]);
      lines[i].clear(pivot);
      lines[i].clear(i);
    }
  }

  private static int[][] byRows(int[] order, int[][] below) {
    int[] counts = new int[order.length];
    for (int[] column : below) {
      for (int i : column) {
        counts[i]++;
      }
    }
    int[][] lower = new int[order.length][];
    Arrays.setAll(lower, i -> new int[counts[i]]);
    for (int place = order.length - 1; place >= 0; place--) {
      for (int i : below[order[place]]) {
        lower[i][--counts[i]] = order[place];
      }
    }
    return lower;
  }

  private static int[] members(BitSet set) {
    int[] members = new int[set.cardinality()];
    for (int k = 0; k < members.length; k++) {
      members[k] = set.nextSetBit(k == 0 ? 0 : members[k - 1] + 1);
    }
    return members;
  }
}
