parts += []
