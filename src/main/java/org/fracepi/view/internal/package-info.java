/** What charts, pages and sliders call a model's quantities. Not for users: it may change. */
package org.fracepi.view.internal;
