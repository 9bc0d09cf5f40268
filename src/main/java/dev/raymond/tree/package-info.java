/** Trees by family and by shape, trees with their users' own node names, and the files that they come in. */
package dev.raymond.tree;
