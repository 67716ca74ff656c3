# An independent estimate of a FLASH signal: spins in plug flow, small tip
# angles, and perfect spoiling. A real scan scatters about it, since random RF
# phases spoil only on average.
#
# Prints the mean over frames `first` to `last`, for a cross-section of `area`.
# Variables: T1 T2 TR TE flipAngle spokes first last area, and the velocity
# speed + swing sin(2 pi t). The pulse's shape is that of the tutorials.

BEGIN {
    pi = atan2(0, -1)
    flip = (flipAngle ? flipAngle : 8)*pi/180
    thickness = 0.006
    dz = 1e-4

    # The tip angle across the slice: the spectrum of a Hann-windowed sinc
    for (i = -90; i <= 90; ++i) {
        spectrum = 0
        net = 0
        for (s = -0.495; s < 0.5; s += 0.01) {
            shape = cos(pi*s)^2*sin(2*pi*s)/(2*pi*s)
            spectrum += shape*cos(2*pi*2*i*dz/thickness*s)
            net += shape
        }
        tipped[i] = sin(flip*spectrum/net)
        kept[i] = cos(flip*spectrum/net)
    }

    # Spin j starts at j dz; "used" is 1 - Mz
    E1 = exp(-TR/T1)
    for (n = 0; n < (last + 1)*spokes; ++n) {
        t = n*TR
        moved = int((speed*t + swing*(1 - cos(2*pi*t))/(2*pi))/dz + 0.5)
        for (i = -90; i <= 90; ++i) {
            Mz = 1 - used[i - moved]
            if (n >= first*spokes) total += Mz*tipped[i]
            used[i - moved] = (1 - Mz*kept[i])*E1
        }
    }
    print area*dz*exp(-TE/T2)*total/((last - first + 1)*spokes)
}
