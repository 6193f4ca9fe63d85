from .._cipher import Cipher as _Cipher


class Cipher(_Cipher):
    def __init__(self, *arguments, cells=False, **options):
        super().__init__(*arguments, **options)
        self._cells = cells

    _accepts = _Cipher._reads
