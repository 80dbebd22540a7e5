/**
 * Community nodes and their links: a mirror of the communities in the database. It changes nothing
 * that users put there. Uses {@code write}.
 */
@NullMarked
package org.labelrank.mirror;

import org.jspecify.annotations.NullMarked;
