/** What the public packages share. It is no part of the API, and changes without notice. */
package org.ffperm.internal;
