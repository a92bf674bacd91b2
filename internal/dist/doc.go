// Package dist has only tests: that the archives of scripts/dist, and go install from a clone,
// each give a vkrun that works away from the checkout.
package dist
