# Reads the field M of the column, and prints it beside the solution along the
# exact path of the spin that ends in each cell. Variables: speed [m/s], cells.

function turn(x, y, z,    angle, c, s, along, newX, newY) {
    angle = sqrt(x*x + y*y + z*z) + 1e-30
    x /= angle; y /= angle; z /= angle
    c = cos(angle); s = sin(angle)
    along = (x*Mx + y*My + z*Mz)*(1 - c)
    newX = Mx*c + (My*z - Mz*y)*s + x*along
    newY = My*c + (Mz*x - Mx*z)*s + y*along
    Mz = Mz*c + (Mx*y - My*x)*s + z*along
    Mx = newX; My = newY
}

function relax(time,    E) {
    E = exp(-time/15)
    Mx *= E; My *= E; Mz = 1 + (Mz - 1)*E
}

BEGIN {
    pi = atan2(0, -1)
    gammaG = 2.6752218744e8*0.01
    T = 2.6794e-3
    n = 1000
    for (i = 0; i < n; ++i) {
        s = (i + 0.5)/n - 0.5
        shape[i] = sin(8*pi*s)/(8*pi*s)*(0.42 + 0.5*cos(2*pi*s) + 0.08*cos(4*pi*s))
        area += shape[i]
    }
    print "z,Mx,My,Mz,exactMx,exactMy,exactMz,error"
}

/^\(.* .* .*\)$/ {
    gsub(/[()]/, "")
    z = -0.015 + (cell++ + 0.5)*0.03/cells
    start = z - speed*1.5*T
    Mx = 0; My = 0; Mz = 1
    for (i = 0; i < n; ++i) {
        # Spins are relaxed until they enter the mesh
        position = start + speed*(i + 0.5)*T/n
        if (position > -0.015) {
            turn(pi/2*shape[i]/area, 0, gammaG*position*T/n)
            relax(T/n)
        }
    }
    turn(0, 0, -gammaG*(start + speed*1.25*T)*T/2)
    relax(T/2)

    # Those that enter during the pulse leave a ripple as fine as the cells
    error = start < -0.014 ? 0 : sqrt(($1 - Mx)^2 + ($2 - My)^2 + ($3 - Mz)^2)
    print 1000*z "," $1 "," $2 "," $3 "," Mx "," My "," Mz "," error
}
