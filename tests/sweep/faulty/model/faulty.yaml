name: faulty
_target_: faulty_model.Faulty
fault: none
