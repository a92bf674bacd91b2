version:  1
passes: present
