/** What reading files and cutting tables share. Internal: it may change in any release. */
package org.fracepi.data.internal;
