"""Turn a counter into order numbers that never collide, and reveal neither sequence nor volume.

The numbers are not access tokens: a guess names a real order with chance (orders so far) / 10^12,
and every guess decrypts to something. Check who is asking, as you would with the bare counter.
"""

import ffperm

secret = ffperm.generate_secret()  # in a service: made once, and loaded from where secrets are kept
orders = ffperm.Key(secret, 10**12, tweak=b"orders")
invoices = ffperm.Key(secret, 10**12, tweak=b"invoices")  # another tweak, an unrelated series

for counter in range(1, 6):
    order, invoice = f"{orders.encrypt(counter):012}", f"{invoices.encrypt(counter):012}"
    print(f"order {order}  invoice {invoice}  is row {orders.decrypt(int(order))}")
