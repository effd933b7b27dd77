# The plain cost of eq. 6
{}
