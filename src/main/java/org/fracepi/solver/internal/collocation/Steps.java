package org.fracepi.solver.internal.collocation;

import java.util.List;

/**
 * What a run of collocation leaves.
 *
 * @param underRoot the unknowns that are never below 0, though a polynomial may dip there
 */
@SuppressWarnings("ArrayRecordComponent") // Runs are never compared.
public record Steps(
    List<Piece> pieces,
    boolean[] underRoot,
    double end,
    List<Double> restarts,
    List<String> warnings) {}
