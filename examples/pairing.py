"""Pair off a billion users, so that each one's partner is found with no table of pairs.

An involution is its own inverse: whoever can look up a partner can also undo the look-up. That
suits matching, and not hiding values.
"""

import ffperm

USERS = 10**9  # with an odd number, exactly one user is their own partner
secret = ffperm.generate_secret()

for week in 1, 2:
    # New pairs take a new tweak. A second step of one key would only lead back.
    partner = ffperm.Key(secret, USERS, tweak=f"week {week}".encode(), shape="involution").encrypt
    for user in 0, 1, 123_456_789:
        other = partner(user)
        print(f"week {week}: {user} meets {other}, who meets {partner(other)}")
