/**
 * Shows results: charts, diagrams, typeset pages, sliders and saved files. It knows no kernel.
 *
 * <p>A {@link org.fracepi.view.Figure} is a chart that can still be changed, and a {@link
 * org.fracepi.view.Picture} a finished one. An {@link org.fracepi.view.Explorer} ties controls to
 * what they show. {@link org.fracepi.view.Views} chooses the display of each kind of result, and
 * {@link org.fracepi.view.Export} saves it.
 */
package org.fracepi.view;
