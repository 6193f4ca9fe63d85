/**
 * Format-preserving encryption with fast-forward permutations.
 *
 * <p>These rules hold for {@link org.ffperm.Secret}, {@link org.ffperm.Key}, {@link
 * org.ffperm.Cipher} and {@link org.ffperm.FF1}.
 *
 * <ul>
 *   <li>An object can be used from any number of threads at once. A builder cannot.
 *   <li>{@code close} wipes its key material, once the calls in progress have ended. A later call
 *       throws {@link IllegalStateException}. The garbage collector closes what was left open.
 *   <li>Bad input throws {@link org.ffperm.FfpermException}. Arguments are never changed.
 *   <li>Encryption is deterministic and unauthenticated, and m is not a tweak.
 * </ul>
 */
package org.ffperm;
