// Package proof holds the property tests that set the checker against the Khronos validation layer,
// on random scenes. It has no code but tests; docs/proof.md describes them.
package proof
