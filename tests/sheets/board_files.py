"""The files that each CAD tool would write for one board of three parts."""

CPL = (
    "Designator,Mid X,Mid "
    "Y,Layer,Rotation\nC1,2.54,5.08,Top,90\nR1,25.4,5.08,Top,0\nU1,12.7,10.16,Bottom,180\n"
)
BOM = "Comment,Designator,Footprint\n1u,C1,0402\n10,R1,0603\nLM358,U1,SO8\n"
_ALTIUM = "Altium Designer Pick and Place Locations\nC:\\Boards\\a, b\\board.txt\n\nUnits used: mil\n\n"

_KICAD = """### Footprint positions - created on 2027-01-04 ###
## Unit = inches, Angle = deg.
## Side : All
# Ref     Val       Package       PosX       PosY       Rot  Side
C1        1u,6V     0402        0.1000     0.2000   90.0000  top
R1        10        0603        1.0000     0.2000    0.0000  top
U1                  SO8         0.5000     0.4000  180.0000  bottom
## End
"""
_KICAD_CSV = """Ref,Val,Package,PosX,PosY,Rot,Side
"C1","1u","0402",2.540,5.080,90.000,top
"R1","10","0603",25.400,5.080,0.000,top
"U1","LM358","SO8",12.700,10.160,180.000,bottom
"""
_ALTIUM_TEXT = """Designator Comment Layer       Footprint Center-X(mil) Center-Y(mil) Rotation Description
C1         "1u 6V" TopLayer    0402      100,000       200,000       90       "Cap, 0.04" long"
R1         10      TopLayer    0603      1000,000      200,000       0        ""
U1         ""      BottomLayer SO8       500,000       400,000       180      "Op amp"
"""
_ALTIUM_CSV = """\
"Designator","Comment","Layer","Footprint","Center-X(mil)","Center-Y(mil)","Rotation","Description"
"C1","1u 6V","TopLayer","0402","100.000","200.000","90","0.04" long, thin"
"R1","10","TopLayer","0603","1000.000","200.000","0",""
"U1","","BottomLayer","SO8","500.000","400.000","180","Op amp"
"""
_OLD_ALTIUM = """\
Designator Footprint    Mid X    Mid Y    Ref X    Ref Y    Pad X    Pad Y TB  Rotation Comment

C1         0402        100mil   200mil   101mil   201mil   102mil   202mil  T     90.00 1u 6V
R1         0603       1000mil   200mil   101mil   201mil   102mil   202mil  T      0.00 10
U1         SO8         500mil   400mil   101mil   201mil   102mil   202mil  B    180.00
"""
_EASYEDA = """Designator\tFootprint\tMid X\tMid Y\tRef X\tRef Y\tPad X\tPad Y\tLayer\tRotation\tComment
"C1"\t"0402"\t"2.54mm"\t"5.08mm"\t"1mm"\t"1mm"\t"2mm"\t"2mm"\t"T"\t"90"\t"1u"
"R1"\t"0603"\t"25.4mm"\t"5.08mm"\t"1mm"\t"1mm"\t"2mm"\t"2mm"\t"T"\t"0"\t"10"
"U1"\t"SO8"\t"12.7mm"\t"10.16mm"\t"1mm"\t"1mm"\t"2mm"\t"2mm"\t"B"\t"180"\t"LM358"
"""
_ALLEGRO = """UUNITS = MILS
C1       100.000    200.000    90    0402
R1      1000.000    200.000     0    0603
U1       500.000    400.000   180  m SO8
"""
_NEW_ALLEGRO = """VERSION = 2.0
UUNITS = MILLIMETERS
#  refdes ! symbol_x ! symbol_y ! rotation ! mirror ! symbol_name ! embedded_layer
#-------------------------------------------------------------------------------
C1        !   2.5400 !   5.0800 !       90 !        ! 0402        !
R1        !  25.4000 !   5.0800 !        0 !        ! 0603        !
U1        !  12.7000 !  10.1600 !      180 !   m    ! SO8         !
"""
_OPENPNP = """<openpnp-board version="1.1" name="a"><placements>
<placement id="C1" side="Top" part-id="0402-1u" type="Placement" enabled="true">
  <location units="Millimeters" x="2.54" y="5.08" z="0.0" rotation="90.0"/></placement>
<placement id="R1" side="Top" part-id="0603-10" type="Placement" enabled="false">
  <location units="Inches" x="1.0" y="0.2" z="0.0" rotation="0.0"/></placement>
<placement id="U1" side="Bottom" part-id="SO8-LM358" type="Place">
  <location units="Mils" x="500" y="400" z="0.0" rotation="180.0"/></placement>
</placements></openpnp-board>
"""

DIALECTS = {
    "kicad": {"a.pos": _KICAD},
    "kicad csv": {"a-pos.csv": _KICAD_CSV},
    "altium": {"a.txt": _ALTIUM + _ALTIUM_TEXT},
    "altium unquoted": {
        "a.txt": _ALTIUM + _ALTIUM_TEXT.replace('"1u 6V"', "1u 6V  ").replace("100,000", "100    ")
    },
    "altium csv": {"a.csv": _ALTIUM + _ALTIUM_CSV},
    "old altium": {"a.txt": _OLD_ALTIUM},
    "eagle": {
        "a.mnt": "C1  2.54  5.08  90 1u 6V 0402\nR1 25.40  5.08   0 10 0603\n",
        "a.mnb": "U1 12.70 10.16 180  SO8\n",
    },
    "eagle cam": {
        "PnP_a_front.txt": "C1\t2.54\t5.08\t90.00\t1u 6V\t0402\nR1\t25.40\t5.08\t0.00\t10\t0603\n",
        "PnP_a_back.txt": "U1\t12.70\t10.16\t180.00\t\tSO8\n",
    },
    "easyeda": {"a.csv": _EASYEDA},
    "jlcpcb": {"bom.csv": BOM, "cpl.csv": CPL},
    "allegro": {"place_txt.txt": _ALLEGRO},
    "new allegro": {"place_txt.txt": _NEW_ALLEGRO},
    "openpnp": {"a.board.xml": _OPENPNP},
}
